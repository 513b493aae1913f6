#pragma once

#include <chrono>
#include <optional>
#include <set>

#include "api/supple/simulation.hpp"
#include "core/export/reel.hpp"
#include "core/export/report.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/simulation/world.hpp"

namespace supple {

/// Runs `work`, and lets only the public errors out.
template <class Work>
auto publicly(const Work& work) {
    try {
        return work();
    } catch (const Error&) {
        throw;
    } catch (const Cancelled&) {
        throw Interrupted("the work was interrupted");
    } catch (const SimulationError& error) {
        throw SolverError(error.what());
    } catch (const std::runtime_error& error) {
        throw Error(error.what());
    }
}

struct Simulation::Parts {
    /// Takes the options, and leaves the world to `build`.
    Parts(std::filesystem::path sceneFolder, const SimulationOptions& options);

    void addMesh(const std::string& name, const TriangleMesh& mesh);
    void build(const Scene& scene);
    /// Runs a step or a static solve, and keeps its outcome.
    void advance(const std::function<void()>& work);
    void record();

    const Snapshot& now();
    [[nodiscard]] int indexOf(std::string_view body) const;
    const BodySnapshot& stateOf(std::string_view body) { return now().bodies[indexOf(body)]; }

    std::chrono::steady_clock::time_point opened = std::chrono::steady_clock::now();
    std::filesystem::path folder;
    std::set<std::filesystem::path> inputs;  ///< The files that no export may replace.
    bool stepping = false;
    Progress progress;
    MeshLibrary meshes;
    std::optional<World> world;
    std::optional<Snapshot> snapshot;  ///< Of the present state, once something has been asked about it.
    Report report;
    std::string failure;       ///< Of the last step or solve.
    std::optional<Reel> reel;  ///< If steps are recorded.
};

}  // namespace supple
