#pragma once

#include <gtest/gtest.h>

#include "tests/support/references.hpp"

namespace supple::test {

inline std::shared_ptr<const Model> draftOf(BodyDesign design) {
    design.model.quality = Quality::Draft;
    return buildModel(design);
}

inline BodyDesign cubeOf(double young) {
    return {.shape = {Box{Vec3::Constant(-0.1), Vec3::Constant(0.1)}}, .material = {young}};
}

inline const Environment weightless{.gravity = Vec3::Zero()};
inline const BodySettings undamped{.damping = {0, 0}};

/// A solver with one body.
struct LoneBody {
    Solver solver;
    std::shared_ptr<const Model> model;
    double timeStep;
    double time = 0;

    LoneBody(std::shared_ptr<const Model> itsModel, const Environment& environment, const BodySettings& settings = {},
             const Vec3& spin = Vec3::Zero())
        : model(std::move(itsModel)), timeStep(environment.timeStep) {
        solver.setEnvironment(environment);
        solver.addBody(model, settings, startingState(*model, Pose::Identity(), Vec3::Zero(), spin));
    }

    void run(double seconds, std::span<const Handle> handles = {}) {
        for (const double end = time + seconds; time < end - timeStep / 2; time += timeStep)
            ASSERT_EQ(solver.step(time, handles).failure, "");
    }
    [[nodiscard]] GridPoint point(const Vec3& rest) const { return locate(model->grid(), rest); }
    [[nodiscard]] Vec3 at(const Vec3& rest) const { return model->positionAt(solver.state(0).position, point(rest)); }
    [[nodiscard]] Vec3 velocityAt(const Vec3& rest) const {
        return model->positionAt(solver.state(0).velocity, point(rest));
    }
    [[nodiscard]] Mat3 gradientAt(const Vec3& rest) const {
        return model->gradientAt(solver.state(0).position, point(rest));
    }

    void rebuild(std::shared_ptr<const Model> next) {
        solver.replaceBody(0, next, carryOver(*model, solver.state(0), *next));
        model = std::move(next);
    }
};

}  // namespace supple::test
