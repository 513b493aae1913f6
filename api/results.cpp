// Reading a simulation's present state.

#include <algorithm>

#include "api/parts.hpp"
#include "core/export/strain.hpp"
#include "core/simulation/stress.hpp"
#include "core/simulation/world_state.hpp"

namespace supple {
namespace {

Simulation::Point toPoint(const Vec3& vector) {
    return {vector.x(), vector.y(), vector.z()};
}

VoxelState::Tensor toTensor(const Mat3& matrix) {
    return {toPoint(matrix.row(0)), toPoint(matrix.row(1)), toPoint(matrix.row(2))};
}

/// The mesh that the caller gave for a body, or else its whole surface. The surface starts with that mesh's vertices.
const Mesh& shownMesh(const Model& model) {
    const auto* shape = std::get_if<MeshShape>(&model.design.shape.form);
    return (shape != nullptr && MeshLibrary::isAdded(shape->path) ? shape->surface : model.matter->surface)->mesh;
}

std::vector<Simulation::Point> shownPoints(const Model& model, const std::vector<Vec3>& onSurface) {
    std::vector<Simulation::Point> points(shownMesh(model).positions.size());
    std::ranges::transform(std::span(onSurface).first(points.size()), points.begin(), toPoint);
    return points;
}

const Wrench& loadOn(const Snapshot& snapshot, int collider) {
    if (collider < 0 || collider >= count(snapshot.colliderLoads))
        throw Error("the scene has no collider " + std::to_string(collider));
    return snapshot.colliderLoads[collider];
}

}  // namespace

double Simulation::time() const {
    return parts_->world->time();
}

std::vector<std::string> Simulation::bodies() const {
    std::vector<std::string> names;
    for (const BodySpec& body : parts_->world->scene().bodies) names.push_back(body.name);
    return names;
}

std::vector<Simulation::Point> Simulation::vertices(std::string_view body) const {
    const BodySnapshot& state = parts_->stateOf(body);
    return shownPoints(*state.model, state.surfacePositions());
}

std::vector<std::array<int, 3>> Simulation::triangles(std::string_view body) const {
    return shownMesh(*parts_->stateOf(body).model).triangles;
}

std::vector<Simulation::Point> Simulation::velocities(std::string_view body) const {
    // A central difference is exact where positions are linear in the unknowns, and serves dual quaternions too.
    constexpr double instant = 1e-5;  // s
    const BodySnapshot& state = parts_->stateOf(body);
    const Coefficients rate = parts_->world->state().bodies[parts_->indexOf(body)].state.velocity;
    const auto surfaceAfter = [&](double seconds) {
        return BodySnapshot{.model = state.model, .position = state.position + seconds * rate}.surfacePositions();
    };
    std::vector<Vec3> rates = surfaceAfter(instant);
    const std::vector<Vec3> before = surfaceAfter(-instant);
    for (int vertex = 0; vertex < count(rates); ++vertex)
        rates[vertex] = (rates[vertex] - before[vertex]) / (2 * instant);
    return shownPoints(*state.model, rates);
}

std::vector<VoxelState> Simulation::voxels(std::string_view body) const {
    const BodySnapshot& state = parts_->stateOf(body);
    const BodySpec& spec = parts_->world->scene().bodies[parts_->indexOf(body)];
    const MaterialGrid& grid = state.model->grid();
    const Mat3 turn = spec.placement.pose().linear();
    const std::vector<Vec3> nodes = state.nodePositions();
    const std::vector<Mat3> undoings = muscleUndoings(parts_->world->snapshot(), parts_->indexOf(body));
    std::vector<VoxelState> voxels;
    for (int index = 0; index < count(grid.voxels); ++index) {
        const Voxel& voxel = grid.voxels[index];
        Vec3 centre = Vec3::Zero();
        for (const int node : voxel.nodes) centre += nodes[node] / 8;
        const Mat3 gradient = voxelGradient(state, nodes, index);
        const Mat3 stress = cauchyStress(spec.settings, voxel, gradient * undoings[index]);
        voxels.push_back({toPoint(centre), grid.volume(voxel),
                          toTensor(startingStrain(spec.settings.law, gradient, turn)), toTensor(stress),
                          vonMises(stress)});
    }
    return voxels;
}

double Simulation::mass(std::string_view body) const {
    return parts_->stateOf(body).model->mass;
}

Simulation::Point Simulation::centreOfMass(std::string_view body) const {
    return toPoint(parts_->stateOf(body).centreOfMass());
}

Simulation::Point Simulation::velocity(std::string_view body) const {
    const Model& model = *parts_->stateOf(body).model;
    return toPoint(model.centreOfMassAt(parts_->world->state().bodies[parts_->indexOf(body)].state.velocity));
}

Simulation::Point Simulation::probe(std::string_view body, std::string_view name) const {
    const std::vector<Probe>& probes = parts_->world->scene().bodies[parts_->indexOf(body)].probes;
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
    for (const ColliderSpec& collider : parts_->world->scene().environment.colliders) names.push_back(collider.name);
    return names;
}

Simulation::Point Simulation::colliderForce(int collider) const {
    return toPoint(loadOn(parts_->now(), collider).force);
}

Simulation::Point Simulation::colliderTorque(int collider) const {
    return toPoint(loadOn(parts_->now(), collider).torque);
}

std::vector<ContactForce> Simulation::contacts(std::string_view body) const {
    const int index = parts_->indexOf(body);
    std::vector<ContactForce> contacts;
    for (const Touch& touch : parts_->now().touches) {
        if (touch.body == index) contacts.push_back({toPoint(touch.position), toPoint(touch.force)});
    }
    return contacts;
}

}  // namespace supple
