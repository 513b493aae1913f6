#include "core/solver/statics.hpp"

#include <algorithm>

#include "core/solver/limits.hpp"
#include "core/solver/reactions.hpp"

namespace supple {
namespace {

double crossingTime(const Body& body) {
    return body.model->mechanics->crossingTime / std::sqrt(body.settings.stiffnessScale);
}

/// m/s²: the applied forces, as an acceleration of the whole body. Without any, only handles and contacts can strain
/// it, and a nominal strain stands in.
double loading(const Body& body, const Vec3& gravity) {
    const double force = body.loading.magnitude();
    if (force == 0 && gravity.isZero(0))
        return limits::nominalStrain * body.model->mechanics->size / std::pow(crossingTime(body), 2);
    return gravity.norm() + force / body.model->mass;
}

/// The step in which the applied forces would move a free body by that part of its size.
double timeToMove(const Body& body, const Vec3& gravity, double part) {
    return std::sqrt(part * body.model->mechanics->size / loading(body, gravity));
}

double longestStep(const Body& body, const Vec3& gravity, bool constrained) {
    if (body.model->pinned) return limits::longestPinnedStep * crossingTime(body);
    if (!constrained) return limits::longestFreeStep * crossingTime(body);
    return std::max(crossingTime(body), std::min(timeToMove(body, gravity, limits::constrainedMove),
                                                 limits::longestConstrainedStep * crossingTime(body)));
}

bool isHeld(const Stepper& stepper, std::span<const Handle> handles, int body) {
    return std::ranges::find(handles, body, &Handle::body) != handles.end() ||
           std::ranges::any_of(stepper.ties,
                               [&](const auto& tie) { return tie && (tie->body == body || tie->otherBody == body); });
}

/// Empty unless a body would fly away for ever.
std::string findUnsupported(const Stepper& stepper, double time, std::span<const Handle> handles) {
    const Vec3& gravity = stepper.environment.gravity;
    const auto pinned = [](const auto& body) { return body->model->pinned; };
    if (!stepper.environment.colliders.empty() || !handles.empty() || std::ranges::any_of(stepper.bodies, pinned))
        return {};
    for (int index = 0; index < count(stepper.bodies); ++index) {
        const Body& body = *stepper.bodies[index];
        Vec3 net = gravity;
        double scale = gravity.norm();
        for (const Keyed<Vec3>& load : body.loading.drives.loads) {
            net += load.at(time) / body.model->mass;
            scale += load.at(time).norm() / body.model->mass;
        }
        if (net.norm() > limits::netForce * scale && !isHeld(stepper, handles, index)) {
            return "body " + std::to_string(index + 1) +
                   " has no equilibrium: no pin or collider holds it against gravity and its loads";
        }
    }
    return {};
}

}  // namespace

StepResult approachEquilibrium(Stepper& stepper, double time, std::span<const Handle> handles) {
    const Vec3& gravity = stepper.environment.gravity;
    for (int index = 0; index < count(stepper.bodies); ++index) {
        Body& body = *stepper.bodies[index];
        body.group = 0;
        body.pace = {};
        body.loading.advanceTo(time, body.descent.elasticity());
        if (body.pseudoTimeStep == 0) body.pseudoTimeStep = timeToMove(body, gravity, limits::comfortableMove);
        body.pseudoTimeStep =
            std::min(body.pseudoTimeStep,
                     longestStep(body, gravity, stepper.touching(index) || isHeld(stepper, handles, index)));
    }
    stepper.beginFrame(time, 0, handles);
    const std::array together{Interval{time}};
    StepResult result = stepper.solve(together);
    if (!result.failure.empty()) return result;
    stepper.commit(std::vector<char>(stepper.bodies.size(), 1));
    stepper.endFrame();
    for (const Island& island : stepper.islands()) addImpulses(island, stepper);

    result.atRest = true;
    for (int index = 0; index < count(stepper.bodies); ++index) {
        Body& body = *stepper.bodies[index];
        const double size = body.model->mechanics->size;
        const double moved = body.distanceFrom(body.state.position);
        const bool touching = stepper.touching(index);
        const bool constrained = touching || isHeld(stepper, handles, index);
        // The inertia of the move is the force that is still out of balance.
        const double unbalanced = moved / std::pow(body.pseudoTimeStep, 2);
        const bool longEnough = body.pseudoTimeStep >= longestStep(body, gravity, constrained);
        const bool balanced =
            unbalanced <= (constrained ? limits::constrainedBalance : limits::balance) * loading(body, gravity);
        result.atRest = result.atRest && moved <= limits::restingMove * size &&
                        (balanced || (longEnough && moved <= limits::negligibleMove * size));
        body.pseudoTimeStep *=
            std::clamp(std::sqrt(limits::comfortableMove * size / (moved + 1e-300)), limits::staticShrinkage,
                       touching ? limits::touchingStaticGrowth : limits::staticGrowth);
        if (touching && body.descent.iterations() > limits::hardStaticStep)
            body.pseudoTimeStep /= limits::hardStaticCut;
        body.dents.finish(body.state.dent, &body.descent.rows);
        body.finishAtRest(stepper.environment.timeStep);
    }
    return result;
}

StepResult findEquilibrium(Stepper& stepper, double time, std::span<const Handle> handles, const Progress& progress) {
    std::vector<BodyState> before(stepper.bodies.size());
    std::ranges::transform(stepper.bodies, before.begin(), [](const auto& body) { return body->state; });
    StepResult total{.failure = findUnsupported(stepper, time, handles)};
    for (int step = 0; total.failure.empty() && !total.atRest; ++step) {
        progress.check();
        const StepResult result = approachEquilibrium(stepper, time, handles);
        total = {result.failure, total.iterations + result.iterations, total.factorisations + result.factorisations, 0,
                 result.atRest};
        if (step == limits::mostStaticSteps && !total.atRest)
            total.failure = "no equilibrium was found: a body keeps falling, sliding or rolling";
    }
    if (!total.failure.empty()) {
        for (int index = 0; index < count(before); ++index) stepper.bodies[index]->state = before[index];
        stepper.forget();
    }
    return total;
}

}  // namespace supple
