#include "api/parts.hpp"

#include <algorithm>

#include "core/format/scene_file.hpp"
#include "core/io/mesh/preflight.hpp"

namespace supple {
namespace {

Surface checkedSurface(const TriangleMesh& given) {
    if (given.triangles.empty()) throw InputError("it has no triangles");
    checkTriangleCount(given.triangles.size());
    Surface surface{.mesh = {.triangles = given.triangles}};
    for (const auto& [x, y, z] : given.vertices) {
        if (!Vec3(x, y, z).allFinite()) {
            throw InputError("vertex " + std::to_string(surface.mesh.positions.size()) +
                             " has a coordinate that is NaN or infinite");
        }
        surface.mesh.positions.emplace_back(x, y, z);
    }
    for (int triangle = 0; triangle < count(given.triangles); ++triangle) {
        for (const int vertex : given.triangles[triangle]) {
            if (vertex >= 0 && vertex < count(given.vertices)) continue;
            throw InputError("triangle " + std::to_string(triangle) + " has the index " + std::to_string(vertex) +
                             ", but there are " + std::to_string(given.vertices.size()) + " vertices, counted from 0");
        }
    }
    surface.parts = {{.triangleCount = count(given.triangles)}};
    return surface;
}

}  // namespace

Simulation::Parts::Parts(std::filesystem::path sceneFolder, const SimulationOptions& options)
    : folder(std::move(sceneFolder)),
      // A stop within a step would lose the event whose model was being built.
      progress{.onWarning = options.onWarning,
               .shouldStop = [this, asked = options.shouldStop] { return asked && !stepping && asked(); }},
      meshes(progress) {
    if (options.record) reel.emplace();
    for (const auto& [name, mesh] : options.meshes) addMesh(name, mesh);
}

void Simulation::Parts::addMesh(const std::string& name, const TriangleMesh& mesh) {
    if (name.empty() || !MeshLibrary::isAdded(name))
        throw InputError("the name of a mesh may not be empty or start with a slash, as \"" + name + "\" does");
    try {
        meshes.add(folder, name, checkedSurface(mesh));
    } catch (const InputError& error) {
        throw InputError(name + ": " + error.what());
    }
}

void Simulation::Parts::build(const Scene& scene) {
    std::ranges::remove_copy_if(filesOf(scene), std::inserter(inputs, inputs.end()), &MeshLibrary::isAdded);
    world.emplace(scene, progress);
    report.setSetupSeconds(std::chrono::duration<double>(std::chrono::steady_clock::now() - opened).count());
    record();
}

void Simulation::Parts::advance(const std::function<void()>& work) {
    snapshot.reset();
    try {
        publicly(work);
    } catch (const SolverError& error) {
        failure = error.what();
        throw;
    }
    failure.clear();
    record();
}

void Simulation::Parts::record() {
    if (!reel) return;
    reel->add(now());
    report.addHistory(now());
}

const Snapshot& Simulation::Parts::now() {
    if (!snapshot) snapshot = world->snapshot();
    return *snapshot;
}

int Simulation::Parts::indexOf(std::string_view body) const {
    return publicly([&] { return world->scene().indexOf(body); });
}

}  // namespace supple
