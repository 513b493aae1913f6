#include "core/solver/body.hpp"

#include "core/solver/limits.hpp"
#include "core/solver/rigid_motion.hpp"

namespace supple {

Body::Body(std::shared_ptr<const Model> itsModel, const BodySettings& itsSettings, BodyState itsState)
    : model(std::move(itsModel)),
      settings(itsSettings),
      state(std::move(itsState)),
      stateBefore(state),
      descent(*model),
      end(state.position),
      inspected(end),
      origin_(end),
      guess_(end),
      work_(end),
      local_(end) {
    if (model->rig) drive.emplace(*model);
}

void Body::poseProblem(const Vec3& gravity, double step) {
    const Mechanics& mechanics = *model->mechanics;
    StepProblem& problem = descent.problem;
    problem.response = response();
    stride_ = step;
    problem.inertia = 1 / (step * step);
    problem.force = mechanics.load + Vec3(model->mass * gravity).lazyProduct(mechanics.massShares);
    problem.turns = !model->pinned && settings.law != Law::Linear;
    problem.rotation = problem.turns ? bodyRotation(*model, state.position) : Mat3(state.placement.linear());
}

void Body::guessEnd(const Vec3& gravity) {
    end = descent.position();
    if (!model->pinned) end += Vec3(gravity / descent.problem.inertia).lazyProduct(model->mechanics->unit);
}

/// The present angular velocity, as a velocity field about the centre of mass of `position`.
void Body::findSpinField(const Coefficients& position, Coefficients& field) {
    turnAboutCentre(*model, position, spinIn(descent.problem.rotation), field);
}

/// The angular velocity, given the rotation of the body's axes.
Vec3 Body::spinIn(const Mat3& rotation) {
    work_ = rotation.transpose().lazyProduct(state.velocity);
    local_ = rotation.transpose().lazyProduct(state.position);
    return rotation * angularPart(*model, local_, work_);
}

double Body::spinRate() {
    return model->pinned ? 0 : spinIn(bodyRotation(*model, state.position)).norm();
}

double Body::recoil() const {
    Vec3 force = Vec3::Zero();
    for (int row = 0; row < descent.rows.size() && !model->pinned; ++row) {
        force += descent.rows[row].force *
                 model->mechanics->unit.dot(Eigen::RowVectorXd::Map(descent.rows.values(row), model->functions()));
    }
    return mobility() * force.norm();
}

bool Body::pressed() const {
    for (int row = 0; row < descent.rows.size(); ++row) {
        if (!descent.rows[row].force.isZero(0)) return true;
    }
    return false;
}

double Body::poseIntegration(const Environment& environment, double h) {
    StepProblem& problem = descent.problem;
    const bool secondOrder = environment.integrator == Integrator::Bdf2;
    if (secondOrder && state.previousStep == 0 && state.velocity.isZero(0)) {
        // From rest, the trapezoidal rule: at the start, only the external forces accelerate.
        poseProblem(environment.gravity, h / 2);
        problem.force *= 2;
        problem.target = origin_ = state.position;
        return 0;
    }
    if (secondOrder && h > limits::stepGrowth * state.previousStep) {
        // With no step before, or a shorter one whose impact would be magnified, one of rigid motion stands in.
        poseProblem(environment.gravity, 2 * h / 3);
        Coefficients& acceleration = work_;
        acceleration.setZero();
        if (problem.turns) findSpinField(state.velocity, acceleration);
        if (!model->pinned && !supported) acceleration += environment.gravity.lazyProduct(model->mechanics->unit);
        origin_ = state.position + h / 3 * state.velocity - h * h / 6 * acceleration;
        problem.target = origin_ + stride_ * (state.velocity + h / 3 * acceleration);
        return 0;
    }
    // BDF2 with a varying step, which a ratio of zero makes implicit Euler.
    const double ratio = secondOrder ? h / state.previousStep : 0;
    const double extrapolation = ratio * ratio / (1 + 2 * ratio);
    poseProblem(environment.gravity, h * (1 + ratio) / (1 + 2 * ratio));
    origin_ = state.position + extrapolation * (state.position - state.previousPosition);
    problem.target = origin_ + stride_ * (state.velocity + extrapolation * (state.velocity - state.previousVelocity));
    return extrapolation;
}

void Body::beginStep(const Environment& environment, double time, double h) {
    if (drive) drive->begin(state, time, h, environment.timeStep);
    const double extrapolation = poseIntegration(environment, h);
    StepProblem& problem = descent.problem;
    if (drive) problem.rotation = drive->rotation();
    guess_ = h * state.velocity;
    problem.response.viscosity = settings.damping.stiffness / stride_;
    if (const double drag = settings.damping.mass * stride_; drag > 0) {
        // Mass damping pulls towards the place that the body would reach by its spin, or its skeleton, alone.
        end = state.position + guess_;
        work_.setZero();
        if (!model->pinned) findSpinField(end, work_);
        if (drive) drive->skeletonVelocity(origin_, stride_, work_);
        problem.target = (problem.target + drag * (origin_ + stride_ * work_)) / (1 + drag);
        problem.inertia *= 1 + drag;
    }

    problem.tolerance = limits::stepAccuracy.absolute * model->mechanics->size *
                        std::min(1.0, std::pow(stride_ / limits::usualStride, 2));
    problem.relativeTolerance = limits::stepAccuracy.relative;
    problem.curvature = Curvature::Positive;
    pseudoTimeStep = 0;
    descent.start(state.position, guess_, state.previousPosition, extrapolation, drive ? &drive->start() : nullptr);
    guessEnd(environment.gravity);
}

void Body::beginStaticStep(const Vec3& gravity) {
    poseProblem(gravity, pseudoTimeStep);
    StepProblem& problem = descent.problem;
    problem.target = state.position;
    // A body that is pressed against something has directions of negative curvature that only its contacts rule out.
    const bool careful = pressed() && !model->pinned;
    const limits::Accuracy accuracy = careful ? limits::pressedStaticAccuracy : limits::staticAccuracy;
    problem.tolerance = accuracy.absolute * model->mechanics->size;
    problem.relativeTolerance = accuracy.relative;
    problem.curvature = careful ? Curvature::Positive : Curvature::Exact;
    guess_.setZero();
    descent.start(state.position, guess_, state.position, 0);
    guessEnd(gravity);
}

void Body::finishStep(double timeStep) {
    jolted = false;
    if (pressed()) {
        guess_ = (end - origin_) / stride_;
        const double speed =
            std::max(rootMeanSquare(*model, guess_, work_), rootMeanSquare(*model, state.velocity, work_));
        guess_ += state.previousVelocity - 2 * state.velocity;
        jolted = rootMeanSquare(*model, guess_, work_) > limits::jolt * speed;
    }
    state.previousPosition.swap(state.position);
    state.previousVelocity.swap(state.velocity);
    state.position = end;
    state.velocity = (end - origin_) / stride_;
    state.previousStep = timeStep;
}

void Body::finishAtRest(double timeStep) {
    state.position = state.previousPosition = end;
    state.velocity.setZero();
    state.previousVelocity.setZero();
    state.previousStep = timeStep;
}

double Body::distanceFrom(const Coefficients& position) {
    guess_ = end - position;
    return rootMeanSquare(*model, guess_, work_);
}

}  // namespace supple
