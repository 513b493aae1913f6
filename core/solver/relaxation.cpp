#include "core/solver/relaxation.hpp"

#include <algorithm>

namespace supple {
namespace {

/// Of a body's size: the most that it should move in one step.
constexpr double comfortableMove = 0.1;

double crossingTime(const Body& body) {
    return body.model->mechanics->crossingTime / std::sqrt(body.settings.stiffnessScale);
}

/// m/s²: the applied forces, as an acceleration of the whole body. Without any, only handles and contacts can strain
/// it, and what would strain it by about a percent stands in.
double loading(const Body& body, const Vec3& gravity) {
    double force = 0;
    for (const Load& load : body.model->design.loads) force += load.force.norm();
    if (force == 0 && gravity.isZero(0)) return 0.01 * body.model->mechanics->size / std::pow(crossingTime(body), 2);
    return gravity.norm() + force / body.model->mass;
}

/// The step in which the applied forces would move a free body by that part of its size.
double timeToMove(const Body& body, const Vec3& gravity, double part) {
    return std::sqrt(part * body.model->mechanics->size / loading(body, gravity));
}

/// Constraints on a free body converge slowly once its inertia is far below its stiffness.
double longestStep(const Body& body, const Vec3& gravity, bool constrained) {
    if (body.model->pinned) return 1e4 * crossingTime(body);
    if (!constrained) return 100 * crossingTime(body);
    return std::max(crossingTime(body), std::min(timeToMove(body, gravity, 0.02), 1e3 * crossingTime(body)));
}

bool isHandled(std::span<const Handle> handles, int body) {
    return std::ranges::find(handles, body, &Handle::body) != handles.end();
}

/// Empty unless a body would fly away for ever.
std::string findUnsupported(const Stepper& stepper, std::span<const Handle> handles) {
    const Vec3& gravity = stepper.environment.gravity;
    const auto pinned = [](const auto& body) { return body->model->pinned; };
    if (!stepper.environment.colliders.empty() || !handles.empty() || std::ranges::any_of(stepper.bodies, pinned))
        return {};
    for (int index = 0; index < count(stepper.bodies); ++index) {
        const Body& body = *stepper.bodies[index];
        Vec3 net = gravity;
        for (const Load& load : body.model->design.loads) net += load.force / body.model->mass;
        if (net.norm() > 1e-6 * loading(body, gravity)) {
            return "body " + std::to_string(index + 1) +
                   " has no equilibrium: no pin or collider holds it against gravity and its loads";
        }
    }
    return {};
}

}  // namespace

StepResult relaxOnce(Stepper& stepper, double time, std::span<const Handle> handles) {
    const Vec3& gravity = stepper.environment.gravity;
    for (int index = 0; index < count(stepper.bodies); ++index) {
        Body& body = *stepper.bodies[index];
        if (body.relaxationTime == 0) body.relaxationTime = timeToMove(body, gravity, comfortableMove);
        body.relaxationTime = std::min(
            body.relaxationTime, longestStep(body, gravity, stepper.touching(index) || isHandled(handles, index)));
    }
    StepResult result = stepper.solve({time}, handles);
    if (!result.failure.empty()) return result;
    stepper.commit();

    result.atRest = true;
    for (int index = 0; index < count(stepper.bodies); ++index) {
        Body& body = *stepper.bodies[index];
        const double size = body.model->mechanics->size;
        const double moved = body.distanceFrom(body.state.position);
        const bool touching = stepper.touching(index);
        const bool constrained = touching || isHandled(handles, index);
        // The inertia of the move is the force that is still out of balance.
        const double unbalanced = moved / std::pow(body.relaxationTime, 2);
        const bool longEnough = body.relaxationTime >= longestStep(body, gravity, constrained);
        const bool balanced = unbalanced <= (constrained ? 1e-3 : 1e-7) * loading(body, gravity);
        result.atRest = result.atRest && moved <= 1e-4 * size && (balanced || (longEnough && moved <= 1e-7 * size));
        body.relaxationTime *=
            std::clamp(std::sqrt(comfortableMove * size / (moved + 1e-300)), 0.5, touching ? 2.0 : 8.0);
        // A step too long to converge only wanders about the equilibrium.
        constexpr int hardStep = 20;
        if (touching && body.descent.iterations() > hardStep) body.relaxationTime /= 3;
        body.finishAtRest(stepper.environment.timeStep);
    }
    return result;
}

StepResult relaxFully(Stepper& stepper, double time, std::span<const Handle> handles, const Progress& progress) {
    constexpr int mostSteps = 1000;
    std::vector<BodyState> before(stepper.bodies.size());
    std::ranges::transform(stepper.bodies, before.begin(), [](const auto& body) { return body->state; });
    StepResult total{.failure = findUnsupported(stepper, handles)};
    for (int step = 0; total.failure.empty() && !total.atRest; ++step) {
        progress.check();
        const StepResult result = relaxOnce(stepper, time, handles);
        total = {result.failure, total.iterations + result.iterations, total.factorisations + result.factorisations,
                 result.atRest};
        if (step == mostSteps && !total.atRest)
            total.failure = "no equilibrium was found: a body keeps falling, sliding or rolling";
    }
    if (!total.failure.empty()) {
        for (int index = 0; index < count(before); ++index) stepper.bodies[index]->state = before[index];
        stepper.forget();
    }
    return total;
}

}  // namespace supple
