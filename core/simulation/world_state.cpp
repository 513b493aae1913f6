#include "core/simulation/world_state.hpp"

#include <algorithm>

#include "core/model/mechanics.hpp"
#include "core/model/rig/performance.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/simulation/linked_handles.hpp"
#include "core/simulation/model_cache.hpp"

namespace supple {

double BodyRecord::volume() const {
    const std::shared_ptr<const Model> model = lazyVolume->model.lock();
    if (model && std::isnan(lazyVolume->value.load()))
        lazyVolume->value = BodySnapshot{model, state.position, state.dent}.volume();
    return lazyVolume->value;
}

std::vector<std::shared_ptr<const Model>> WorldState::models(ModelCache& cache, const Progress& progress) const {
    std::vector<std::shared_ptr<const Model>> result;
    result.reserve(bodies.size());
    for (int body = 0; body < count(bodies); ++body) {
        result.push_back(cache.get(withAutoFrames(scene->bodies[body].design, bodies[body].autoFrames), progress));
    }
    return result;
}

Snapshot WorldState::snapshot(const std::vector<std::shared_ptr<const Model>>& models) const {
    Snapshot result{.time = clock.time(),
                    .step = clock.steps(),
                    .scene = scene,
                    .colliderLoads = reactions.colliders,
                    .fastenings = fastenings,
                    .touches = touches,
                    .mode = mode,
                    .unsettledSteps = unsettledSteps};
    for (int body = 0; body < count(bodies); ++body) {
        result.bodies.push_back({.model = models[body],
                                 .position = bodies[body].state.position,
                                 .dent = bodies[body].state.dent,
                                 .probes = bodies[body].probes,
                                 .energies = bodies[body].energies,
                                 .pinForce = reactions.pins[body],
                                 .asleep = bodies[body].asleep,
                                 .stepMilliseconds = bodies[body].stepMilliseconds});
        if (const auto& rig = models[body]->rig)
            result.bodies.back().morphWeights =
                rig->performance->morphWeights(clock.time(), scene->environment.timeStep);
    }
    for (const ColliderSpec& collider : scene->environment.colliders) {
        result.colliders.push_back(collider.poseAt(clock.time()));
    }
    for (const Touch& touch : touches) {
        if (touch.barrier < 0 || touch.barrier >= count(result.colliders)) continue;
        // Attached material may lie inside its collider.
        if (std::ranges::any_of(fastenings, [&](const Fastening& one) {
                return one.bond && one.body == touch.body && one.toCollider == touch.barrier;
            }))
            continue;
        std::vector<Barrier>& barriers = result.bodies[touch.body].barriers;
        if (count(barriers) == Barrier::most || models[touch.body]->rig ||
            std::ranges::count(barriers, touch.barrier, &Barrier::collider) > 0)
            continue;
        if (const auto barrier = barrierOf(scene->environment.colliders[touch.barrier], touch.barrier,
                                           result.colliders[touch.barrier], models[touch.body]->mechanics->size))
            barriers.push_back(*barrier);
    }
    listHandles(grips, clock.time(), *scene, [&](int body) -> const Model& { return *models[body]; }, result.handles);
    return result;
}

std::size_t WorldState::bytes() const {
    std::size_t total = sizeof(WorldState) + grips.size() * sizeof(Grip) + touches.size() * sizeof(Touch) +
                        fastenings.size() * sizeof(Fastening) + colliders.size() * (sizeof(Placement) + sizeof(Wrench));
    for (const BodyRecord& body : bodies) {
        constexpr std::size_t matricesInState = 4;
        total += sizeof(BodyRecord) + sizeof(LazyVolume) + sizeof(Vec3) +
                 matricesInState * sizeof(double) * body.state.position.size() +
                 body.state.dent.size() * sizeof(Dimple) + body.probes.size() * sizeof(Vec3);
    }
    return total;
}

}  // namespace supple
