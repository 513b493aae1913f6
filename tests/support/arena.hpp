#pragma once

#include <gtest/gtest.h>

#include "core/solver/solver.hpp"

namespace supple::test {

using ModelPointer = std::shared_ptr<const Model>;

/// A solver with bodies that may meet.
struct Arena {
    Environment environment;
    Solver solver;
    double time = 0;
    int unsettledSteps = 0;

    void add(const ModelPointer& model, const Vec3& at, const Vec3& velocity = Vec3::Zero(),
             const BodySettings& settings = {}) {
        solver.addBody(model, settings, startingState(*model, Pose(Eigen::Translation3d(at)), velocity));
    }

    /// Calls `watch` after each step.
    template <class Watch>
    void run(double seconds, Watch watch) {
        solver.setEnvironment(environment, time);
        for (int step = 0; step < std::lround(seconds / environment.timeStep); ++step) {
            const StepResult result = solver.step(time);
            EXPECT_EQ(result.failure, "");
            unsettledSteps += result.unsettled() ? 1 : 0;
            time += environment.timeStep;
            watch();
        }
    }

    /// Returns the most energy that there was after any step.
    double run(double seconds) {
        double most = -std::numeric_limits<double>::infinity();
        run(seconds, [&] { most = std::max(most, energy()); });
        return most;
    }

    [[nodiscard]] double energy() const {
        double sum = 0;
        for (int body = 0; body < solver.bodyCount(); ++body) {
            const Energies parts = solver.energies(body);
            sum += parts.kinetic + parts.elastic + parts.potential;
        }
        return sum;
    }
    [[nodiscard]] Vec3 centre(int body) const {
        return solver.model(body)->centreOfMassAt(solver.state(body).position);
    }
    [[nodiscard]] Vec3 velocity(int body) const {
        return solver.model(body)->centreOfMassAt(solver.state(body).velocity);
    }
};

}  // namespace supple::test
