#include "core/solver/time_step.hpp"

#include <algorithm>
#include <bit>

#include "core/base/parallel.hpp"
#include "core/solver/limits.hpp"

namespace supple {
namespace {

int partsFor(double excess) {
    return static_cast<int>(
        std::bit_ceil(static_cast<unsigned>(std::ceil(std::clamp(excess, 1.0, double{limits::mostSubsteps})))));
}

/// What the bodies' spin needs. The count falls by halves at most, since what needed it tends to last.
int foreseenParts(const Stepper& stepper) {
    const double h = stepper.environment.timeStep;
    double excess = 1;
    for (const auto& body : stepper.bodies) {
        if (body->asleep) continue;
        if (body->state.previousStep > 0) excess = std::max(excess, 0.49 * h / body->state.previousStep);
        excess = std::max(excess, body->spinRate() * h / limits::largestTurn);
    }
    return partsFor(excess);
}

/// By what factor the step just solved was too long for the forces of its constraints.
double recoilExcess(const Stepper& stepper) {
    double excess = 0;
    for (const auto& body : stepper.bodies) {
        if (!body->asleep)
            excess = std::max(excess, body->recoil() / (limits::largestRecoil * body->model->mechanics->size));
    }
    return excess;
}

void finishPart(Stepper& stepper, double h) {
    stepper.commit();
    parallelFor(count(stepper.bodies), [&](int index) {
        const auto& body = stepper.bodies[index];
        if (body->asleep) return;
        const bool quiet =
            body->distanceFrom(body->state.position) < limits::quietSpeed * body->model->mechanics->size * h;
        body->quietTime = quiet && !(body->drive && body->drive->goesOn()) ? body->quietTime + h : 0;
        body->finishStep(h);
    });
    stepper.absorbJolts();
}

}  // namespace

StepResult advanceTime(Stepper& stepper, double time, std::span<const Handle> handles) {
    StepResult total;
    int parts = foreseenParts(stepper);
    for (int done = 0; done < parts;) {
        const double h = stepper.environment.timeStep / parts;
        const StepResult result = stepper.solve({time + done * h, h, parts - done}, handles);
        total = {result.failure, total.iterations + result.iterations, total.factorisations + result.factorisations};
        if (!result.failure.empty()) {
            for (const auto& body : stepper.bodies) body->state = done > 0 ? body->stateBefore : body->state;
            return total;
        }
        if (const int finer = std::min(limits::mostSubsteps / parts, partsFor(recoilExcess(stepper))); finer > 1) {
            parts *= finer;
            done *= finer;
            continue;
        }
        if (done == 0 && parts > 1) {
            for (const auto& body : stepper.bodies) body->stateBefore = body->state;
        }
        finishPart(stepper, h);
        ++done;
    }
    stepper.letSleep();
    return total;
}

}  // namespace supple
