#include "core/simulation/settle.hpp"

#include <algorithm>

#include "core/simulation/bond.hpp"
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
    const auto holdPeak = [&](auto& keyed) {
        keyed.stopAtPeak();
        lastKey = std::max(lastKey, keyed.lastTime());
    };
    for (BodySpec& body : scene.bodies) {
        for (Load& load : body.design.loads) holdPeak(load.force);
        for (Muscle& muscle : body.design.muscles) holdPeak(muscle.activation);
        if (body.design.pressure) holdPeak(*body.design.pressure);
    }
    for (const Attachment& attachment : scene.environment.attachments) lastKey = std::max(lastKey, attachment.from);
    scene.environment.wind.reset();
    scene.environment.timeStep = Environment().timeStep;
    for (BodySpec& body : scene.bodies) {
        if (!body.design.rig) body.settings.damping.stiffness = std::max(body.settings.damping.stiffness, leastDamping);
    }
    World world(scene, progress);
    const bool rigged =
        std::ranges::all_of(scene.bodies, [](const BodySpec& body) { return body.design.rig.has_value(); });
    if (rigged || (scene.environment.colliders.empty() && scene.bodies.size() == 1)) {
        Snapshot unmoved = world.snapshot();
        unmoved.time = lastKey;
        return unmoved;
    }
    while (!world.reached(lastKey + patience)) {
        progress.report("Letting the scene settle", world.time() / (lastKey + patience));
        for (int step = 0; step < stepsPerLook; ++step) world.step();
        if (world.reached(lastKey) && std::ranges::all_of(world.snapshot().bodies, &BodySnapshot::asleep)) break;
    }
    return world.snapshot();
}

Exertions exertionsOn(const Snapshot& snapshot, int body) {
    Exertions exertions{Drives::of(snapshot.scene->bodies[body].design), snapshot.time};
    for (const Fastening& fastening : snapshot.fastenings) {
        if (!fastening.bond || fastening.load.force.isZero(0)) continue;
        const Wrench& load = fastening.load;
        if (fastening.body == body) exertions.tugs.push_back({fastening.attachment.where, {-load.force, -load.torque}});
        if (fastening.toBody != body || fastening.bond->bone >= 0) continue;
        const Bond& bond = *fastening.bond;
        Bounds held;
        Vec3 arm = Vec3::Zero();
        for (int point = 0; point < count(bond.places); ++point) {
            held.extend(bond.places[point]);
            arm += bond.shares[point] * (snapshot.bodies[fastening.body].worldPoint(bond.points[point]) -
                                         snapshot.bodies[body].worldPoint(bond.places[point]));
        }
        exertions.tugs.push_back({Box{held.min(), held.max()}, {load.force, load.torque + arm.cross(load.force)}});
    }
    return exertions;
}

}  // namespace supple
