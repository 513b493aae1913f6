#include "core/solver/body.hpp"

#include <algorithm>

#include "core/material/softening.hpp"
#include "core/solver/limits.hpp"
#include "core/solver/rigid_motion.hpp"

namespace supple {

Body::Body(std::shared_ptr<const Model> itsModel, const BodySettings& itsSettings, BodyState itsState)
    : model(std::move(itsModel)),
      settings(itsSettings),
      state(std::move(itsState)),
      stateBeforeFrame(state),
      stateBeforeStep(state),
      formula(*model),
      descent(*model),
      loading(model),
      dents(model->mechanics->size),
      end(state.position),
      inspected(end),
      guess_(end),
      work_(end) {
    if (model->rig) drive.emplace(*model);
}

void Body::poseProblem(const Vec3& gravity, double step) {
    const Mechanics& mechanics = *model->mechanics;
    StepProblem& problem = descent.problem;
    problem.response = response();
    if (mechanics.flexibility) {
        dents.start(state.dent,
                    {length_ > 0 ? length_ / (length_ + settings.damping.stiffness) : 1, settings.stiffnessScale,
                     state.dent.empty() ? 0 : softeningOf(problem.response, state.dent.front().poisson)});
    }
    problem.inertia = 1 / (step * step);
    problem.ballast = length_ > 0 ? std::max(pace.ballast, limits::topplingBallast * pace.squeeze * step * step /
                                                               (model->mass * mechanics.size))
                                  : 1;
    problem.surface = loading.actsOnSurface() ? &loading : nullptr;
    problem.force = loading.loads() + Vec3(model->mass * gravity).lazyProduct(mechanics.massShares);
    problem.turns = !model->pinned && settings.law != Law::Linear;
    problem.rotation = problem.turns ? bodyRotation(*model, state.position) : Mat3(state.placement.linear());
}

void Body::guessEnd(const Vec3& gravity) {
    end = descent.position();
    // What a heap bears does not fall, and a good guess saves a second search for contacts.
    if (state.heaped && supported && length_ > 0) return;
    if (!model->pinned) end += Vec3(gravity / descent.problem.inertia).lazyProduct(model->mechanics->unit);
}

Vec3 Body::approachVelocity(int row, const Vec3& arm) const {
    return model->pinned ? descent.rows.sample(state.velocity, row)
                         : centreVelocity_ + formula.tumble.spin().cross(arm);
}

Vec3 Body::arcOf(const Vec3& point) const {
    const Vec3 turn = length_ * (formula.tumble.spin() + formula.ahead.spin) / 2;
    const Vec3 moved = rotationBy(turn) * (point - centre_);
    return moved - (point - centre_) - turn.cross(moved);
}

Vec3 Body::constraintForce() const {
    Vec3 force = Vec3::Zero();
    for (int row = 0; row < descent.rows.size(); ++row) {
        if (descent.rows[row].force.isZero(0)) continue;
        force += descent.rows[row].force *
                 model->mechanics->unit.dot(Eigen::RowVectorXd::Map(descent.rows.values(row), model->functions()));
    }
    return force;
}

double Body::recoil() const {
    return model->pinned ? 0 : mobility() * constraintForce().norm();
}

double Body::deepestDent() const {
    constexpr int samples = 3;
    double deepest = 0;
    // The strongest dimples of each part of the list stand for the rest.
    for (int part = 0; part < samples; ++part) {
        const auto edge = [&](int index) { return state.dent.begin() + count(state.dent) * index / samples; };
        if (edge(part) == edge(part + 1)) continue;
        const Dimple& strongest = *std::ranges::max_element(edge(part), edge(part + 1), {}, &Dimple::force);
        deepest = std::max(deepest, dentDepth(state.dent, strongest, model->mechanics->size).with(strongest.layer));
    }
    return deepest;
}

bool Body::rough() const {
    return state.heaped && model->design.model.quality != Quality::Fine;
}

bool Body::pressed() const {
    for (int row = 0; row < descent.rows.size(); ++row) {
        if (!descent.rows[row].force.isZero(0)) return true;
    }
    return false;
}

void Body::beginStep(const Environment& environment, double time, double h) {
    if (drive) drive->begin(state, time, h, environment.timeStep);
    length_ = h;
    centre_ = model->centreOfMassAt(state.position);
    centreVelocity_ = model->centreOfMassAt(state.velocity);
    const bool falls = !model->pinned && !supported;
    formula.pose(state, {environment.integrator, h, !model->pinned && settings.law != Law::Linear,
                         falls ? environment.gravity : Vec3::Zero(), joined});
    const double stride = formula.stride;
    loading.advanceTo(time + h, descent.elasticity());
    loading.blow(environment.wind, time + h, state.position, formula.origin, stride, formula.forceFactor);
    poseProblem(environment.gravity, stride);
    StepProblem& problem = descent.problem;
    problem.force *= formula.forceFactor;
    problem.target = formula.target;
    if (drive) problem.rotation = drive->rotation();
    problem.response.viscosity = settings.damping.stiffness / stride;
    if (const double drag = settings.damping.mass * stride; drag > 0) {
        // Mass damping pulls towards the place that the body would reach by its spin, or its skeleton, alone.
        work_ = formula.ahead.rate().lazyProduct(formula.centred);
        if (drive) drive->skeletonVelocity(formula.origin, stride, work_);
        problem.target = (problem.target + drag * (formula.origin + stride * work_)) / (1 + drag);
        problem.inertia *= 1 + drag;
    }

    const double shortness = std::min(1.0, std::pow(stride / limits::usualStride, 2));
    const limits::Accuracy accuracy = rough() ? limits::heapAccuracy : limits::stepAccuracy;
    problem.tolerance = accuracy.absolute * model->mechanics->size * shortness;
    if (shortness < 1)
        problem.tolerance = std::max(problem.tolerance, limits::impactAccuracy * pace.impactSpeed * stride);
    problem.relativeTolerance = accuracy.relative;
    if (!state.dent.empty() && pace.impactSpeed == 0) problem.relativeTolerance *= limits::dentedSlack;
    if (model->design.rig && model->design.rig->seamless) problem.relativeTolerance = limits::loopAccuracy;
    problem.curvature = Curvature::Positive;
    pseudoTimeStep = 0;
    descent.start(state.position, formula.guess, state.previousPosition, formula.extrapolation,
                  drive ? &drive->start() : nullptr);
    guessEnd(environment.gravity);
}

void Body::beginStaticStep(const Environment& environment, double time) {
    const Vec3& gravity = environment.gravity;
    length_ = 0;
    loading.advanceTo(time, descent.elasticity());
    loading.blow(environment.wind, time, state.position, state.position, 0, 1);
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

bool Body::jolted() {
    if (!pressed()) return false;
    guess_ = (end - formula.origin) / formula.stride;
    const double speed = std::max(rootMeanSquare(*model, guess_, work_), rootMeanSquare(*model, state.velocity, work_));
    guess_ += state.previousVelocity - 2 * state.velocity;
    // Turning alone bends every point's path.
    const Mat3 turning = formula.ahead.turn + formula.ahead.turn.transpose() - 2 * Mat3::Identity();
    guess_ -= Mat3(crossMatrix(formula.tumble.spin()) * turning).lazyProduct(formula.centred);
    return rootMeanSquare(*model, guess_, work_) > limits::jolt * speed;
}

void Body::finishStep() {
    state.previousPosition.swap(state.position);
    state.previousVelocity.swap(state.velocity);
    state.position = end;
    state.velocity = (end - formula.origin) / formula.stride;
    state.previousStep = length_;
    dents.finish(state.dent, &descent.rows);
    if (descent.problem.turns && !pressed()) keepAngularMomentum();
}

/// The difference formulas keep it only roughly once the body also vibrates, so what they lost is given back as spin.
void Body::keepAngularMomentum() {
    const Tumble now = Tumble::of(*model, state.position, state.velocity, guess_, work_);
    const Vec3 missing =
        formula.momentumAfter(formula.forceFactor * crossSum(guess_, loading.external())) - now.momentum;
    state.velocity += crossMatrix(now.inverseInertia * missing).lazyProduct(guess_);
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
