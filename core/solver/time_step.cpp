#include "core/solver/time_step.hpp"

#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/solver/limits.hpp"
#include "core/solver/reactions.hpp"

namespace supple {
namespace {

bool bearsOnTheWorld(const Island& island, const BodyList& bodies, const std::vector<Constraint>& constraints) {
    bool bears = std::ranges::any_of(island.bodies, [&](int body) { return bodies[body]->model->pinned; });
    island.forEachConstraint(constraints, [&](const Constraint& constraint) {
        bears = bears || (constraint.sides() == 1 && !constraint.internal && !constraint.force.isZero(0));
    });
    return bears;
}

/// Whether anything but ties bore on it. Those act all the time, so they bring no jolt.
bool isTouched(const Island& island, const std::vector<Constraint>& constraints) {
    bool touched = false;
    island.forEachConstraint(constraints, [&](const Constraint& constraint) {
        touched = touched || (constraint.tie < 0 && !constraint.force.isZero(0));
    });
    return touched;
}

void combine(Verdict& all, const Verdict& one) {
    if (!one.accepted) all.approach = all.accepted ? one.approach : std::min(all.approach, one.approach);
    all.accepted = all.accepted && one.accepted;
    all.nextStep = std::min(all.nextStep, one.nextStep);
}

}  // namespace

StepResult TimeStepper::advance(double time, std::span<const Handle> handles) {
    const double frame = stepper_.environment.timeStep;
    const auto steps =
        static_cast<int>(std::min(std::ceil(frame / limits::longestStep), 1.0 * limits::mostStepsInFrame));
    result_ = {};
    stepper_.beginFrame(time, frame, handles);
    for (const auto& body : bodies_) body->stateBeforeFrame = body->state;
    crowds_.find(bodies_);
    for (int index = 0; index < count(bodies_); ++index) {
        if (crowds_.holds(index)) bodies_[index]->state.heaped = true;
    }
    length_ = frame / steps;
    for (int step = 0; step < steps && result_.failure.empty(); ++step) {
        start_ = time + step * length_;
        takeStep();
    }
    if (!result_.failure.empty()) {
        for (const auto& body : bodies_) body->state = body->stateBeforeFrame;
        return result_;
    }
    stepper_.endFrame();
    letSleep();
    return result_;
}

void TimeStepper::takeStep() {
    // One island that already wants shorter steps need not try the long one.
    const Body* first = nullptr;
    double wanted = length_;
    bool oneIsland = true;
    for (const auto& body : bodies_) {
        body->group = 0;
        if (body->asleep) continue;
        body->stateBeforeStep = body->state;
        body->impulsesBeforeStep = body->impulses;
        if (first == nullptr) first = body.get();
        oneIsland = oneIsland && body->island == first->island;
        wanted = std::min(wanted, body->pace.wantedStep);
    }
    if (first == nullptr) return;
    courses_.assign(1, {.step = oneIsland ? wanted : length_});
    for (int mergers = 0;; ++mergers) {
        for (int round = 0; planRound(); ++round) {
            intervals_.front().mayDefer = mergers == 0 && round == 0 && intervals_.front().length == length_;
            const StepResult solved = stepper_.solve(intervals_);
            result_.iterations += solved.iterations;
            result_.factorisations += solved.factorisations;
            result_.failure = solved.failure;
            if (!solved.failure.empty()) return;
            concludeRound();
        }
        if (courses_.size() == 1 || mergers == limits::mostMergers || !mergeTrespassers()) return;
    }
}

bool TimeStepper::planRound() {
    intervals_.clear();
    for (const Course& course : courses_) {
        const double left = length_ - course.done;
        // Equal steps to the end, which may be a little longer than was asked.
        const double even = left / std::max(1.0, std::ceil(left / course.step - limits::stepStretch));
        intervals_.push_back({start_ + course.done, course.approach > 0 ? course.approach : even, left > 0});
    }
    return std::ranges::any_of(intervals_, &Interval::active);
}

void TimeStepper::concludeRound() {
    const std::span<const Island> islands = stepper_.islands();
    const auto groupOf = [&](const Island& island) { return bodies_[island.bodies.front()]->group; };
    verdicts_.clear();
    groupVerdicts_.assign(courses_.size(), {});
    for (const Island& island : islands) {
        Verdict verdict{.accepted = false};
        if (stepper_.deferred(island)) {
            for (const int body : island.bodies)
                verdict.nextStep = std::min(verdict.nextStep, bodies_[body]->pace.wantedStep);
        } else {
            verdict = impacts_.judge(island, bodies_, stepper_.constraints(), stepper_.environment, length_,
                                     stepper_.shortfall(island, false));
        }
        for (const int body : island.bodies)
            verdict.nextStep = std::min(verdict.nextStep, bodies_[body]->loading.longestStep());
        verdicts_.push_back(verdict);
        if (intervals_[groupOf(island)].mayDefer && !verdict.accepted && islands.size() > 1) {
            for (const int body : island.bodies) bodies_[body]->group = count(courses_);
            courses_.emplace_back();
            groupVerdicts_.emplace_back();
        }
        combine(groupVerdicts_[groupOf(island)], verdict);
    }

    accepted_.assign(bodies_.size(), 0);
    for (const Island& island : islands) {
        for (const int body : island.bodies) accepted_[body] = groupVerdicts_[groupOf(island)].accepted ? 1 : 0;
    }
    stepper_.commit(accepted_);
    for (int index = 0; index < count(islands); ++index) {
        if (accepted_[islands[index].bodies.front()] != 0) finish(islands[index], verdicts_[index]);
    }

    for (int group = 0; group < count(courses_); ++group) {
        Course& course = courses_[group];
        const Verdict& verdict = groupVerdicts_[group];
        if (!verdict.accepted) {
            course = {course.done, verdict.nextStep, verdict.approach, limits::stepsAfterApproach};
        } else if (intervals_[group].active) {
            const double length = intervals_[group].length;
            course.done = length == length_ - course.done ? length_ : course.done + length;
            course.step = course.heldSteps-- > 0 ? std::min(course.step, verdict.nextStep) : verdict.nextStep;
            course.approach = 0;
        }
    }
}

void TimeStepper::finish(const Island& island, const Verdict& verdict) {
    result_.shortfall = std::max(result_.shortfall, stepper_.shortfall(island, true));
    const bool supported = bearsOnTheWorld(island, bodies_, stepper_.constraints());
    const bool jolted = !verdict.followsImpact &&
                        std::ranges::any_of(island.bodies, [&](int body) { return bodies_[body]->jolted(); }) &&
                        isTouched(island, stepper_.constraints());
    parallelFor(count(island.bodies), limits::bodiesPerTask, [&](int index) {
        Body& body = *bodies_[island.bodies[index]];
        const double h = body.stepLength();
        const double size = body.model->mechanics->size;
        const double rolling = std::min(body.formula.ahead.spin.norm() * size / 2,
                                        limits::quietSlope * stepper_.environment.gravity.norm() * limits::quietTime);
        const bool quiet = body.distanceFrom(body.state.position) < (limits::quietSpeed * size + rolling) * h;
        body.quietTime = quiet && !(body.drive && body.drive->goesOn()) ? body.quietTime + h : 0;
        body.finishStep();
        body.island = island.bodies.front();
        body.supported = supported;
        body.state.heaped =
            crowds_.holds(island.bodies[index]) ||
            count(island.bodies) >= (body.state.heaped ? limits::largestCompany + 1 : limits::smallestHeap);
        body.pace.wantedStep = verdict.nextStep;
        // BDF2 would carry the acceleration of an impact that it did not follow into the next steps, and throw a body
        // back faster than it came. The whole island forgets the step before, which keeps its momentum.
        if (jolted) body.state.previousStep = 0;
    });
    if (jolted && stepper_.environment.integrator == Integrator::Bdf2)
        impacts_.removeFalseRebound(island, bodies_, stepper_.constraints());
    addImpulses(island, stepper_);
}

bool TimeStepper::mergeTrespassers() {
    // The bodies that took the long step together merge island by island, and the others group by group.
    const int bodies = count(bodies_);
    const auto unitOf = [&](int body) {
        return bodies_[body]->group == 0 ? bodies_[body]->island : bodies + bodies_[body]->group;
    };
    mergers_.reset(bodies + count(courses_));
    restless_.assign(bodies + count(courses_), 0);
    for (const Contact& contact : stepper_.findTrespasses(length_)) {
        if (violation(contact, bodies_) < limits::trespass) continue;
        mergers_.join(unitOf(contact.body), unitOf(contact.otherBody));
        restless_[unitOf(contact.body)] = restless_[unitOf(contact.otherBody)] = 1;
    }
    const int earlier = count(courses_);
    mergedGroups_.assign(restless_.size(), -1);
    for (int index = 0; index < bodies; ++index) {
        Body& body = *bodies_[index];
        if (body.asleep || restless_[unitOf(index)] == 0) continue;
        int& group = mergedGroups_[mergers_.find(unitOf(index))];
        if (group < 0) {
            group = count(courses_);
            courses_.push_back({.step = length_});
        }
        body.group = group;
        body.state = body.stateBeforeStep;
        body.impulses = body.impulsesBeforeStep;
        body.pace = {};
    }
    return count(courses_) > earlier;
}

void TimeStepper::letSleep() {
    restless_.assign(bodies_.size(), 0);
    grounded_.assign(bodies_.size(), 0);
    for (const auto& body : bodies_) {
        if (!body->asleep && body->quietTime < limits::quietTime) restless_[body->island] = 1;
    }
    for (const Touch& touch : stepper_.touches) grounded_[bodies_[touch.body]->island] = 1;
    for (const auto& tie : stepper_.ties) {
        if (!tie) continue;
        const Body& body = *bodies_[tie->body];
        if (body.supported) grounded_[body.island] = 1;
    }
    for (const auto& body : bodies_) {
        if (body->asleep || restless_[body->island] != 0 || grounded_[body->island] == 0) continue;
        body->asleep = true;
        body->finishAtRest(length_);
    }
}

}  // namespace supple
