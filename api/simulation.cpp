#include "api/supple/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/format/record_json.hpp"
#include "core/format/scene_file.hpp"
#include "core/io/paths.hpp"
#include "core/simulation/world.hpp"

namespace supple {
namespace {

/// Runs `work`, and lets only the public errors out.
template <class Work>
auto publicly(const Work& work) {
    try {
        return work();
    } catch (const SimulationError& error) {
        throw SolverError(error.what());
    } catch (const std::runtime_error& error) {
        throw Error(error.what());
    }
}

Simulation::Point toPoint(const Vec3& vector) {
    return {vector.x(), vector.y(), vector.z()};
}

}  // namespace

struct Simulation::Parts {
    Parts(const std::filesystem::path& file, const std::vector<std::string>& overrides, const Progress& progress)
        : folder(folderOf(file)), meshes(progress), world(openScene(file, meshes, overrides), progress) {}

    [[nodiscard]] int indexOf(std::string_view body) const {
        return publicly([&] { return world.scene().indexOf(body); });
    }

    const BodySnapshot& stateOf(std::string_view body) {
        if (!snapshot) snapshot = world.snapshot();
        return snapshot->bodies[indexOf(body)];
    }

    const Wrench& loadOn(int collider) {
        if (!snapshot) snapshot = world.snapshot();
        if (collider < 0 || collider >= count(snapshot->colliderLoads))
            throw Error("the scene has no collider " + std::to_string(collider));
        return snapshot->colliderLoads[collider];
    }

    template <class Work>
    void change(const Work& work) {
        snapshot.reset();
        publicly(work);
    }

    std::filesystem::path folder;
    MeshLibrary meshes;
    World world;
    std::optional<Snapshot> snapshot;  ///< Of the present state, once something has been asked about it.
};

std::string_view v1::version() {
    return SUPPLE_VERSION;
}

Simulation::Simulation(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                       WarningHandler onWarning)
    : parts_(publicly(
          [&] { return std::make_unique<Parts>(file, overrides, Progress{.onWarning = std::move(onWarning)}); })) {}

Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::step() {
    parts_->change([&] { parts_->world.step(); });
}

void Simulation::runUntil(double seconds) {
    if (!std::isfinite(seconds)) throw Error("the time to run until is not a finite number");
    while (!parts_->world.reached(seconds)) step();
}

void Simulation::solveStatic() {
    parts_->change([&] { parts_->world.solveStatic(); });
}

void Simulation::apply(std::string_view json) {
    parts_->change([&] {
        const Json command = parseJson(json);
        parts_->world.apply(readCommand(JsonValue(command), {parts_->folder, parts_->meshes}));
    });
}

double Simulation::time() const {
    return parts_->world.time();
}

std::vector<std::string> Simulation::bodies() const {
    std::vector<std::string> names;
    for (const BodySpec& body : parts_->world.scene().bodies) names.push_back(body.name);
    return names;
}

std::vector<Simulation::Point> Simulation::vertices(std::string_view body) const {
    const std::vector<Vec3> positions = parts_->stateOf(body).surfacePositions();
    std::vector<Point> points(positions.size());
    std::ranges::transform(positions, points.begin(), toPoint);
    return points;
}

std::vector<std::array<int, 3>> Simulation::triangles(std::string_view body) const {
    return parts_->stateOf(body).model->matter->surface->mesh.triangles;
}

double Simulation::mass(std::string_view body) const {
    return parts_->stateOf(body).model->mass;
}

Simulation::Point Simulation::centreOfMass(std::string_view body) const {
    return toPoint(parts_->stateOf(body).centreOfMass());
}

Simulation::Point Simulation::probe(std::string_view body, std::string_view name) const {
    const std::vector<Probe>& probes = parts_->world.scene().bodies[parts_->indexOf(body)].probes;
    const auto found = std::ranges::find(probes, name, &Probe::name);
    if (found == probes.end()) throw Error(std::string(body) + " has no probe called \"" + std::string(name) + '"');
    return toPoint(parts_->stateOf(body).probes[found - probes.begin()]);
}

double Simulation::currentVolume(std::string_view body) const {
    return parts_->stateOf(body).volume();
}

Simulation::Point Simulation::pinForce(std::string_view body) const {
    return toPoint(parts_->stateOf(body).pinForce);
}

std::vector<std::string> Simulation::colliders() const {
    std::vector<std::string> names;
    for (const ColliderSpec& collider : parts_->world.scene().environment.colliders) names.push_back(collider.name);
    return names;
}

Simulation::Point Simulation::colliderForce(int collider) const {
    return toPoint(parts_->loadOn(collider).force);
}

Simulation::Point Simulation::colliderTorque(int collider) const {
    return toPoint(parts_->loadOn(collider).torque);
}

}  // namespace supple
