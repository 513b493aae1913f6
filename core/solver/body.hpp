#pragma once

#include <optional>

#include "core/scene/environment.hpp"
#include "core/solver/dent_rows.hpp"
#include "core/solver/descent.hpp"
#include "core/solver/impulses.hpp"
#include "core/solver/integrator.hpp"
#include "core/solver/loading.hpp"
#include "core/solver/rig_drive.hpp"
#include "core/solver/state.hpp"

namespace supple {

/// What a body's steps hand on to decide the length of the next.
struct Pace {
    double wantedStep = std::numeric_limits<double>::infinity();  ///< s
    double impactSpeed = 0;                                       ///< m/s, while an impact is being followed.
    double frequency = 0;  ///< rad/s: the lowest mode of the body that gives way in it,
    double damping = 0;    ///< s: and that body's damping.
    /// m/N: how its contacts yield meanwhile, as the dent would that its model is too smooth to make.
    double cushion = 0;
    double dents = 0;         ///< m²: the sum of the squares of how far they yielded in the last step.
    double dentEnergy = 0;    ///< J: what those hold.
    double pressedTime = 0;   ///< s: how long it has been in touch during the impact.
    double ballast = 1;       ///< As in StepProblem.
    double largestForce = 0;  ///< N, of any contact in the last step.
    bool rescued = false;     ///< Whether its steps are kept short because a longer one fell short.
    double squeeze = 0;       ///< N: the sum of its contact forces, if they mostly cancel.
    /// m/s²: what contacts gave its centre of mass and, times its radius of gyration, its spin.
    Eigen::Matrix<double, 6, 1> push = Eigen::Matrix<double, 6, 1>::Zero();
};

/// One body in a solver: it turns a time step, or a step towards equilibrium, into a minimisation and back.
class Body {
public:
    Body(std::shared_ptr<const Model> itsModel, const BodySettings& itsSettings, BodyState itsState);

    const std::shared_ptr<const Model> model;
    BodySettings settings;
    BodyState state;
    BodyState stateBeforeFrame;  ///< To go back to after a failure,
    BodyState stateBeforeStep;   ///< and to take a step again.
    StepFormula formula;
    Pace pace;
    Impulses impulses;
    Impulses impulsesBeforeStep;
    int group = 0;   ///< Whose steps it takes.
    int island = 0;  ///< The first body of the island of its last step.
    Descent descent;
    Loading loading;
    DentRows dents;
    std::optional<RigDrive> drive;  ///< Of a rigged model.
    Coefficients end;               ///< The best guess of the position after this step.
    Coefficients inspected;         ///< What `end` was when contacts were last sought.
    Coefficients surveyed;          ///< The same for the last search that took in those that might close, too.
    bool surveyStands = false;      ///< Whether its last step kept all the contacts of that search.
    bool asleep = false;
    bool joined = false;        ///< Whether it is tied to another body.
    bool supported = false;     ///< Whether its island then bore on a collider, a handle or a pinned body.
    double milliseconds = 0;    ///< Of wall time, in a sum that fades with each step. No result depends on it.
    double quietTime = 0;       ///< s since it last moved noticeably.
    double pseudoTimeStep = 0;  ///< s: the step of its last move towards equilibrium; zero after a time step.

    void beginStep(const Environment& environment, double time, double h);
    /// An implicit step of `pseudoTimeStep` from rest. Long ones make it Newton's method for equilibrium, and short
    /// ones a careful descent.
    void beginStaticStep(const Environment& environment, double time);
    /// Makes `end` the new position.
    void finishStep();
    /// Likewise, at rest.
    void finishAtRest(double timeStep);

    /// m: the root mean square distance from `position` to `end`.
    [[nodiscard]] double distanceFrom(const Coefficients& position);
    /// The velocity that the step began with, of the body's rigid motion at an offset from its centre, or of a row's
    /// own material if the body is pinned.
    [[nodiscard]] Vec3 approachVelocity(int row, const Vec3& arm) const;
    /// How far a point of the turning body moves in the step, beyond what its last velocity would take it.
    [[nodiscard]] Vec3 arcOf(const Vec3& point) const;
    /// m: about how deep its dent was when the step began.
    [[nodiscard]] double deepestDent() const;
    /// Whether a constraint bore on it in the last solve.
    [[nodiscard]] bool pressed() const;
    /// Whether it lies in a heap, and its quality lets that be solved less closely and without dents.
    [[nodiscard]] bool rough() const;
    [[nodiscard]] Tumble presentTumble() { return Tumble::of(*model, state.position, state.velocity, guess_, work_); }
    /// Whether constraints changed its velocity abruptly in the last step.
    [[nodiscard]] bool jolted();
    /// N: the sum of its constraints' forces in the step just solved.
    [[nodiscard]] Vec3 constraintForce() const;
    /// m: how far constraints moved a free body's centre of mass in the step just solved.
    [[nodiscard]] double recoil() const;

    /// s; zero for a step towards equilibrium.
    [[nodiscard]] double stepLength() const { return length_; }
    /// m/N: how far a force at the centre of mass moves the body in this step.
    [[nodiscard]] double mobility() const {
        return 1 / (descent.problem.ballast * descent.problem.inertia * model->mass);
    }
    [[nodiscard]] Response response() const { return {settings.law, settings.stiffnessScale, 0, settings.lawOptions}; }

private:
    void poseProblem(const Vec3& gravity, double step);
    void guessEnd(const Vec3& gravity);
    void keepAngularMomentum();

    Vec3 centre_ = Vec3::Zero();  ///< Of mass, at the start of the step.
    Vec3 centreVelocity_ = Vec3::Zero();
    double length_ = 0;  ///< s: of the step.
    Coefficients guess_, work_;
};

}  // namespace supple
