#include "core/solver/stepper.hpp"

#include <algorithm>
#include <chrono>

#include "core/base/parallel.hpp"
#include "core/solver/island_solve.hpp"
#include "core/solver/limits.hpp"

namespace supple {
namespace {

Pose partWay(const Pose& from, const Pose& to, double part) {
    if (from.matrix() == to.matrix()) return to;
    return Eigen::Translation3d(from.translation() + part * (to.translation() - from.translation())) *
           Eigen::Quaterniond(from.linear()).slerp(part, Eigen::Quaterniond(to.linear()));
}

using Clock = std::chrono::steady_clock;

double millisecondsSince(Clock::time_point start) {
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

}  // namespace

void Stepper::adoptColliders(const std::vector<ColliderSpec>& before, double time) {
    const std::vector<ColliderSpec>& colliders = environment.colliders;
    colliderPoses_.resize(colliders.size());
    colliderSweeps_.resize(colliders.size());
    for (int index = 0; index < count(colliders); ++index) {
        const bool kept = before.size() == colliders.size() && before[index].name == colliders[index].name &&
                          before[index].form == colliders[index].form && colliders[index].keys.empty();
        if (!kept) colliderPoses_[index] = colliders[index].poseAt(time);
        colliderSweeps_[index] = {&colliders[index], colliderPoses_[index], colliderPoses_[index]};
    }
}

void Stepper::prepareDetector() {
    bodySweeps_.resize(bodies.size());
    sleepGroups_.resize(bodies.size());
    for (int index = 0; index < count(bodies); ++index) {
        const Body& body = *bodies[index];
        bodySweeps_[index] = {body.model, &body.state.position, &body.end};
    }
    detector_.prepare(bodySweeps_, colliderSweeps_);
}

void Stepper::moveColliders() {
    for (int index = 0; index < count(colliderSweeps_); ++index) {
        ColliderSweep& sweep = colliderSweeps_[index];
        sweep.start = sweep.spec->keys.empty() ? colliderPoses_[index] : sweep.spec->poseAt(interval_.start);
        sweep.end = sweep.spec->poseAt(interval_.start + interval_.length);
        if (sweep.spec->keys.empty() && interval_.partsLeft > 1)
            sweep.end = partWay(sweep.start, sweep.end, 1.0 / interval_.partsLeft);
        // A collider may leave a sleeping body without support, which no contact would show.
        if (sweep.start.matrix() != sweep.end.matrix()) wakeAll();
    }
}

void Stepper::begin(Body& body) const {
    const auto start = Clock::now();
    if (isStatic()) {
        body.beginStaticStep(environment.gravity);
    } else {
        body.beginStep(environment, interval_.start, interval_.length);
    }
    if (!body.end.allFinite()) body.end = body.state.position;
    body.milliseconds += millisecondsSince(start);
}

void Stepper::detect(bool again) {
    for (int index = 0; index < count(bodies); ++index) {
        Body& body = *bodies[index];
        BodySweep& sweep = bodySweeps_[index];
        sweep.friction = body.settings.friction;
        sweep.selfContact = body.settings.selfContact;
        sweep.asleep = body.asleep || (again && body.distanceFrom(body.inspected) <
                                                    limits::unnoticedMove * body.model->mechanics->size);
        if (!sweep.asleep) body.inspected = body.end;
    }
    detector_.find(bodySweeps_, colliderSweeps_, isStatic() ? environment.timeStep : interval_.length, found_);
    for (Contact& contact : found_) {
        const Body* other = contact.otherBody == Contact::noBody ? nullptr : bodies[contact.otherBody].get();
        yieldToBones(contact, *bodies[contact.body], other);
    }
}

void Stepper::wakeAll() {
    for (const auto& body : bodies) {
        body->asleep = false;
        body->quietTime = 0;
    }
}

void Stepper::forget() {
    wakeAll();
    constraints_.forget();
    touches.clear();
    for (const auto& body : bodies) {
        body->descent.forget();
        body->pseudoTimeStep = 0;
        body->supported = false;
    }
}

void Stepper::wakeGroup(int body) {
    for (int other = 0; other < count(bodies); ++other) {
        if (!bodies[other]->asleep || sleepGroups_[other] != sleepGroups_[body]) continue;
        bodies[other]->asleep = false;
        begin(*bodies[other]);
        disturbed_[other] = 1;
    }
}

bool Stepper::wakeTouched() {
    bool woke = false;
    for (const Contact& contact : found_) {
        for (const int body : {contact.body, contact.otherBody}) {
            if (body == Contact::noBody || !bodies[body]->asleep) continue;
            wakeGroup(body);
            woke = true;
        }
    }
    return woke;
}

void Stepper::solveDisturbed() {
    const int mostIterations = isStatic() ? limits::mostStaticIterations : limits::mostIterations;
    const auto solve = [&](const Island& island) {
        const auto start = Clock::now();
        solveIsland(island, bodies, constraints_.constraints, disturbed_, mostIterations);
        const double share = millisecondsSince(start) / count(island.bodies);
        for (const int body : island.bodies) bodies[body]->milliseconds += share;
    };
    groups_ = islands_.group(bodies, constraints_.constraints);
    smallIslands_.clear();
    for (const Island& island : groups_) {
        if (std::ranges::none_of(island.bodies, [&](int body) { return disturbed_[body] != 0; })) continue;
        if (count(island.bodies) < limits::largeIsland) {
            smallIslands_.push_back(&island);
        } else {
            solve(island);
        }
    }
    parallelFor(count(smallIslands_), [&](int i) { solve(*smallIslands_[i]); });
    std::ranges::fill(disturbed_, 0);
}

StepResult Stepper::outcome() const {
    StepResult result;
    for (int index = 0; index < count(bodies); ++index) {
        const Body& body = *bodies[index];
        if (body.asleep) continue;
        result.iterations += body.descent.iterations();
        result.factorisations += body.descent.factorisations();
        const char* failure = body.descent.failure();
        if (failure == nullptr && !body.end.allFinite()) failure = "its position is no longer finite";
        if (failure != nullptr && result.failure.empty())
            result.failure = "body " + std::to_string(index + 1) + " diverged: " + failure;
    }
    return result;
}

StepResult Stepper::solve(const Interval& interval, std::span<const Handle> handles) {
    interval_ = interval;
    if (isStatic() || !handles.empty()) wakeAll();
    moveColliders();
    disturbed_.assign(bodies.size(), 1);
    constraints_.clear();
    parallelFor(count(bodies), [&](int index) {
        if (!bodies[index]->asleep) begin(*bodies[index]);
    });
    for (const Handle& handle : handles) constraints_.addHandle(handle, bodies, interval.length, environment.gravity);

    StepResult result = outcome();
    for (int round = 0; round < limits::mostDetections && result.failure.empty(); ++round) {
        detect(round > 0);
        while (wakeTouched()) detect(false);
        constraints_.addContacts(found_, bodies, disturbed_);
        if (round > 0 && std::ranges::count(disturbed_, 1) == 0) break;
        solveDisturbed();
        result = outcome();
    }
    if (!result.failure.empty()) forget();
    return result;
}

void Stepper::commit() {
    constraints_.remember(bodies, touches);
    for (int index = 0; index < count(colliderSweeps_); ++index) colliderPoses_[index] = colliderSweeps_[index].end;
}

bool Stepper::touching(int body) const {
    return std::ranges::find(touches, body, &Touch::body) != touches.end();
}

void Stepper::absorbJolts() {
    const auto bearsOnTheWorld = [&](int index) {
        const Constraint& constraint = constraints_.constraints[index];
        return constraint.sides() == 1 && !constraint.internal && !constraint.force.isZero(0);
    };
    for (const Island& island : groups_) {
        const bool jolted = std::ranges::any_of(island.bodies, [&](int body) { return bodies[body]->jolted; });
        const bool supported =
            std::ranges::any_of(island.bodies, [&](int body) { return bodies[body]->model->pinned; }) ||
            std::ranges::any_of(island.junctions, [&](const Junction& junction) {
                return std::ranges::any_of(junction.constraints, bearsOnTheWorld);
            });
        for (const int body : island.bodies) {
            bodies[body]->supported = supported;
            if (jolted) bodies[body]->state.previousStep = 0;
        }
    }
}

void Stepper::letSleep() {
    for (const Island& island : groups_) {
        const auto quiet = [&](int body) { return bodies[body]->quietTime >= limits::quietTime; };
        if (!std::ranges::all_of(island.bodies, quiet) || !touching(island.bodies.front())) continue;
        for (const int body : island.bodies) {
            bodies[body]->asleep = true;
            bodies[body]->finishAtRest(environment.timeStep);
            sleepGroups_[body] = island.bodies.front();
        }
    }
}

}  // namespace supple
