#pragma once

#include <optional>

#include "core/scene/environment.hpp"
#include "core/solver/descent.hpp"
#include "core/solver/rig_drive.hpp"
#include "core/solver/state.hpp"

namespace supple {

/// One body in a solver: it turns a time step, or a step towards equilibrium, into a minimisation and back.
class Body {
public:
    Body(std::shared_ptr<const Model> itsModel, const BodySettings& itsSettings, BodyState itsState);

    const std::shared_ptr<const Model> model;
    BodySettings settings;
    BodyState state;
    BodyState stateBefore;  ///< At the start of a step that is taken in parts.
    Descent descent;
    std::optional<RigDrive> drive;  ///< Of a rigged model.
    Coefficients end;               ///< The best guess of the position after this step.
    Coefficients inspected;         ///< What `end` was when contacts were last sought.
    bool asleep = false;
    bool jolted = false;        ///< Whether constraints changed its velocity abruptly in the last step.
    bool supported = false;     ///< Whether its island then bore on a collider, a handle or a pinned body.
    double milliseconds = 0;    ///< Of wall time, in a sum that fades with each step. No result depends on it.
    double quietTime = 0;       ///< s since it last moved noticeably.
    double pseudoTimeStep = 0;  ///< s: the step of its last move towards equilibrium; zero after a time step.

    void beginStep(const Environment& environment, double time, double h);
    /// An implicit step of `pseudoTimeStep` from rest. Long ones make it Newton's method for equilibrium, and short
    /// ones a careful descent.
    void beginStaticStep(const Vec3& gravity);
    /// Makes `end` the new position.
    void finishStep(double timeStep);
    /// Likewise, at rest.
    void finishAtRest(double timeStep);

    /// m: the root mean square distance from `position` to `end`.
    [[nodiscard]] double distanceFrom(const Coefficients& position);
    /// rad/s; zero for a pinned body.
    [[nodiscard]] double spinRate();
    /// m: how far constraints moved a free body's centre of mass in the step just solved.
    [[nodiscard]] double recoil() const;
    /// m/N: how far a force at the centre of mass moves the body in this step.
    [[nodiscard]] double mobility() const { return 1 / (descent.problem.inertia * model->mass); }
    [[nodiscard]] Response response() const { return {settings.law, settings.stiffnessScale, 0, settings.lawOptions}; }

private:
    void poseProblem(const Vec3& gravity, double step);
    /// Sets the problem's inertia and target. Returns how far the step before is extrapolated.
    double poseIntegration(const Environment& environment, double h);
    /// Whether a constraint bore on it in the last solve.
    [[nodiscard]] bool pressed() const;
    void guessEnd(const Vec3& gravity);
    Vec3 spinIn(const Mat3& rotation);
    void findSpinField(const Coefficients& position, Coefficients& field);

    Coefficients origin_;  ///< The new velocity is (end − origin_) / stride_.
    double stride_ = 0;
    Coefficients guess_, work_, local_;
};

}  // namespace supple
