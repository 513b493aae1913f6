#include "core/solver/integrator.hpp"

#include "core/solver/limits.hpp"
#include "core/solver/rigid_motion.hpp"

namespace supple {

StepFormula::StepFormula(const Model& model)
    : origin(model.rest),
      target(origin),
      guess(origin),
      centred(origin),
      model_(model),
      drift_(origin),
      work_(origin) {}

void StepFormula::pose(const BodyState& state, const Terms& terms) {
    const Eigen::RowVectorXd& unit = model_.mechanics->unit;
    const double h = terms.length;
    const double before = state.previousStep;
    const bool secondOrder = terms.integrator == Integrator::Bdf2;
    const bool remembers = secondOrder && h <= limits::stepGrowth * before;
    const double ratio = remembers ? h / before : 0;
    stride = secondOrder ? 2 * h / 3 : h;
    extrapolation = ratio / 3;
    forceFactor = 1;

    tumble = {};
    if (terms.tumbles) {
        const Vec3 earlier =
            remembers ? Tumble::of(model_, state.previousPosition, state.previousVelocity, centred, work_).momentum
                      : Vec3::Zero();
        tumble = Tumble::of(model_, state.position, state.velocity, centred, work_);
        if (remembers) tumble.torque = (tumble.momentum - earlier) / before;
    }
    ahead = tumble.at(h);
    drift_ = state.velocity - crossMatrix(tumble.spin()).lazyProduct(centred);
    const Eigen::AngleAxisd turn(ahead.turn);
    guess = h * drift_ + crossMatrix(turn.angle() * turn.axis()).lazyProduct(centred);

    if (secondOrder && before == 0 && !terms.joined && state.velocity.isZero(0)) {
        // From rest, the trapezoidal rule: at the start, only the external forces accelerate.
        stride = h / 2;
        forceFactor = 2;
        target = origin = state.position;
        return;
    }
    // Here `target` gathers the velocity that the step would end with under no force.
    origin = state.position + Mat3(ahead.turn - Mat3::Identity() - stride * ahead.rate()).lazyProduct(centred);
    target = drift_ + Mat3(ahead.rate() - stride * ahead.secondRate()).lazyProduct(centred);
    if (secondOrder) origin += h / 3 * drift_;
    if (remembers) {
        const Tumble::Instant behind = tumble.at(-before);
        work_ = state.previousPosition - state.position + before * drift_;
        work_ -= Mat3(behind.turn - Mat3::Identity()).lazyProduct(centred);
        origin -= ratio * ratio / 3 * work_;
        target += ratio / 3 * (drift_ - state.previousVelocity + behind.rate().lazyProduct(centred));
    } else if (secondOrder) {
        origin -= Vec3(h * h / 6 * terms.fall).lazyProduct(unit);
        target += Vec3(h / 3 * terms.fall).lazyProduct(unit);
    }
    target = origin + stride * target;
}

}  // namespace supple
