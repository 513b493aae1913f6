#include "core/simulation/settle.hpp"

#include <algorithm>

#include "core/simulation/world.hpp"

namespace supple {

Snapshot settled(Scene scene, const Progress& progress) {
    constexpr double patience = 6;         // s
    constexpr double leastDamping = 0.01;  // s. Damping changes the way to rest, and not the forces there.
    constexpr int stepsPerLook = 10;
    scene.take.reset();
    scene.events.clear();
    double lastKey = 0;
    for (const ColliderSpec& collider : scene.environment.colliders) {
        if (!collider.keys.empty()) lastKey = std::max(lastKey, collider.keys.back().time);
    }
    scene.environment.timeStep = Environment().timeStep;
    for (BodySpec& body : scene.bodies) {
        if (!body.design.rig) body.settings.damping.stiffness = std::max(body.settings.damping.stiffness, leastDamping);
    }
    World world(scene, progress);
    const bool rigged =
        std::ranges::all_of(scene.bodies, [](const BodySpec& body) { return body.design.rig.has_value(); });
    if (rigged || (scene.environment.colliders.empty() && scene.bodies.size() == 1)) return world.snapshot();
    while (!world.reached(lastKey + patience)) {
        progress.report("Letting the scene settle", world.time() / (lastKey + patience));
        for (int step = 0; step < stepsPerLook; ++step) world.step();
        if (world.reached(lastKey) && std::ranges::all_of(world.snapshot().bodies, &BodySnapshot::asleep)) break;
    }
    return world.snapshot();
}

}  // namespace supple
