#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <mutex>
#include <random>

#include "core/format/edits.hpp"
#include "core/simulation/frame_edits.hpp"
#include "core/simulation/model_cache.hpp"
#include "core/simulation/simulator.hpp"
#include "core/simulation/world.hpp"

namespace supple {

/// A clamped beam 0.6 m long, which swings about 0.1 m under gravity.
inline BodySpec beam() {
    return {.name = "beam",
            .design = {.shape = {Box{{0, -0.05, -0.05}, {0.6, 0.05, 0.05}}},
                       .material = {.young = 3e6},
                       .pins = {{Box{{-1, -1, -1}, {0, 1, 1}}}},
                       .model = {.quality = Quality::Draft, .frameCount = 3, .resolution = 12}},
            .probes = {{"tip", {0.6, 0, 0}}}};
}

/// A free cube of 0.2 m, centred on its origin.
inline BodySpec cube(const Vec3& at = Vec3::Zero()) {
    return {.name = "cube",
            .design = {.shape = {Box{Vec3::Constant(-0.1), Vec3::Constant(0.1)}},
                       .model = {.quality = Quality::Draft, .frameCount = 2, .resolution = 5}},
            .placement = {.translate = at},
            .probes = {{"centre", Vec3::Zero()}}};
}

inline Scene sceneOf(const BodySpec& body) {
    return {.bodies = {body}};
}

inline Scene weightless(const BodySpec& body) {
    return {.environment = {.gravity = Vec3::Zero()}, .bodies = {body}};
}

inline Stroke ballOfPaint(Paint paint, double value, const Vec3& at, double radius) {
    return {.paint = paint, .value = value, .dabs = {{at, at, radius}}};
}

inline void run(World& world, int steps) {
    for (int step = 0; step < steps; ++step) world.step();
}

inline Vec3 probe(const World& world) {
    return world.snapshot().bodies.at(0).probes.at(0);
}

/// The farthest that any grid node of the first body is from where its material was before.
inline double jump(const Snapshot& before, const Snapshot& after) {
    const BodySnapshot& body = after.bodies.at(0);
    const std::vector<Vec3> nodes = body.model->nodePositions(body.position);
    double largest = 0;
    for (int node = 0; node < count(nodes); ++node) {
        const Vec3 rest = body.model->grid().nodePosition(node);
        largest = std::max(largest, (nodes[node] - before.bodies.at(0).worldPoint(rest)).norm());
    }
    return largest;
}

/// Bit for bit.
inline testing::AssertionResult samePose(const Snapshot& a, const Snapshot& b) {
    if (a.step != b.step) return testing::AssertionFailure() << "steps " << a.step << " and " << b.step;
    if (a.bodies.size() != b.bodies.size()) return testing::AssertionFailure() << "other bodies at step " << a.step;
    for (int body = 0; body < count(a.bodies); ++body) {
        const Coefficients& first = a.bodies[body].position;
        const Coefficients& second = b.bodies[body].position;
        if (first.cols() != second.cols()) return testing::AssertionFailure() << "another model at step " << a.step;
        if (first != second) {
            return testing::AssertionFailure()
                   << "body " << body << " differs by " << (first - second).norm() << " at step " << a.step;
        }
    }
    return testing::AssertionSuccess();
}

/// Where a take ends when it is replayed as `supple run` does.
inline Snapshot replayed(const Scene& scene) {
    World world(scene);
    while (!world.reached(scene.take.value().seconds)) world.step();
    return world.snapshot();
}

/// The edit that sets what differs from the defaults.
inline SetWorld setWorld(const Environment& values) {
    return difference(Environment(), values);
}

/// A simulator with an edited scene, as the window's document has.
class Editor : public Simulator {
public:
    using Simulator::Simulator;

    [[nodiscard]] std::shared_ptr<const Scene> scene() const {
        const std::scoped_lock lock(mutex_);
        if (const SimulatorStatus now = status(); std::exchange(loads_, now.loads) != now.loads) scene_ = now.opened;
        return scene_;
    }
    [[nodiscard]] Scene sceneWithTake() const { return withTake(*scene()); }

    void setScene(Scene edited, std::optional<int> pushed = {}) {
        const std::scoped_lock lock(mutex_);
        if (edited != *scene()) follow(scene_ = std::make_shared<const Scene>(std::move(edited)), pushed);
    }

    /// Takes any command, edits too.
    void send(const Command& command) {
        if (!isEdit(command)) return submit(command);
        const std::scoped_lock lock(mutex_);
        Scene edited = *scene();
        editsFrames(command) ? editFrames(edited, command, *snapshot()) : applyEdit(edited, command);
        const auto* move = std::get_if<MoveCollider>(&command);
        setScene(std::move(edited), move != nullptr ? std::optional(move->collider) : std::nullopt);
    }

private:
    mutable std::recursive_mutex mutex_;
    mutable std::shared_ptr<const Scene> scene_;
    mutable int loads_ = -1;
};

/// Long enough for a sanitizer on a busy machine.
constexpr double patience = 600;

inline void settle(const Simulator& simulator) {
    ASSERT_TRUE(simulator.waitUntilIdle(patience));
}

inline void open(Simulator& simulator, const Scene& scene) {
    simulator.load(scene);
    settle(simulator);
}

inline void run(Simulator& simulator, int steps) {
    for (int step = 0; step < steps; ++step) simulator.step();
    settle(simulator);
}

}  // namespace supple
