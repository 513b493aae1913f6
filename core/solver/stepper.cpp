#include "core/solver/stepper.hpp"

#include <algorithm>
#include <chrono>

#include "core/base/parallel.hpp"
#include "core/geometry/distance.hpp"
#include "core/solver/island_solve.hpp"
#include "core/solver/limits.hpp"

namespace supple {
namespace {

Pose partWay(const Pose& from, const Pose& to, double part) {
    if (from.matrix() == to.matrix() || part >= 1) return to;
    if (!(part > 0)) return from;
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
    for (int index = 0; index < count(colliders); ++index) {
        const bool kept = before.size() == colliders.size() && before[index].name == colliders[index].name &&
                          before[index].form == colliders[index].form && colliders[index].keys.empty();
        if (!kept) colliderPoses_[index] = colliders[index].poseAt(time);
    }
    if (!std::ranges::equal(before, colliders, {}, &ColliderSpec::form, &ColliderSpec::form))
        constraints_.forgetPresses();
}

void Stepper::prepareDetector() {
    bodySweeps_.resize(bodies.size());
    for (int index = 0; index < count(bodies); ++index) {
        const Body& body = *bodies[index];
        bodySweeps_[index] = {body.model, &body.state.position, &body.end};
    }
    colliderSweeps_.clear();
    for (const ColliderSpec& collider : environment.colliders) colliderSweeps_.push_back({&collider});
    detector_.prepare(bodySweeps_, colliderSweeps_);
}

Pose Stepper::colliderAt(int index, double time) const {
    const ColliderSpec& collider = environment.colliders[index];
    if (!collider.keys.empty()) return collider.poseAt(time);
    return partWay(colliderPoses_[index], collider.poseAt(time), (time - frame_.start) / frame_.length);
}

void Stepper::beginFrame(double time, double length, std::span<const Handle> handles) {
    frame_ = {time, length};
    handles_ = handles;
    for (const auto& body : bodies) {
        body->impulses.complete = true;
        body->joined = false;
    }
    for (const auto& tie : ties) {
        if (tie && tie->otherBody >= 0) bodies[tie->body]->joined = bodies[tie->otherBody]->joined = true;
    }
    bool disturbed = length == 0 || !handles.empty();
    // A collider may leave a sleeping body without support, which no contact would show.
    for (int index = 0; index < count(colliderPoses_) && !disturbed; ++index)
        disturbed = colliderAt(index, time).matrix() != environment.colliders[index].poseAt(time + length).matrix();
    if (disturbed || (environment.wind && environment.wind->changesBetween(time, time + length))) wakeAll();
    wakeDriven();
}

void Stepper::wakeDriven() {
    for (const auto& driven : bodies) {
        if (!driven->loading.drives.changeBetween(frame_.start, frame_.start + frame_.length)) continue;
        driven->quietTime = 0;
        if (!driven->asleep) continue;
        for (const auto& body : bodies) body->asleep = body->asleep && body->island != driven->island;
    }
}

void Stepper::addTies() {
    for (int index = 0; index < count(ties); ++index) {
        const Tie* tie = ties[index].get();
        if (tie == nullptr || tied_[index] != 0 || stepping_[tie->body] == 0) continue;
        if (tie->otherBody >= 0 && stepping_[tie->otherBody] == 0) continue;
        tied_[index] = 1;
        const Surroundings& around = surroundings_[bodies[tie->body]->group];
        constraints_.addTie(*tie, index, bodies,
                            tie->collider >= 0 ? around.colliders[tie->collider] : ColliderSweep());
    }
}

void Stepper::dropTiedContacts() {
    for (const auto& tie : ties) {
        if (!tie) continue;
        const MaterialGrid& grid = bodies[tie->body]->model->grid();
        const auto held = [&](const GridPoint& point) {
            return signedDistance(tie->where, grid.restPosition(point)) < limits::tiedMargin * grid.spacing;
        };
        std::erase_if(found_, [&](const Contact& contact) {
            const bool own =
                contact.body == tie->body && contact.otherBody == tie->otherBody && contact.collider == tie->collider;
            const bool reversed = contact.body == tie->otherBody && contact.otherBody == tie->body;
            // A contact that draws a deep overlap apart may lie anywhere on the body.
            return (own || reversed) && (contact.parting || held(own ? contact.point : contact.otherPoint));
        });
    }
}

void Stepper::endFrame() {
    constraints_.listTouches(touches);
    for (int index = 0; index < count(colliderPoses_); ++index)
        colliderPoses_[index] = environment.colliders[index].poseAt(frame_.start + frame_.length);
}

void Stepper::moveColliders() {
    const int colliders = count(colliderPoses_);
    colliderSweeps_.resize(groups_.size() * colliders);
    surroundings_.resize(groups_.size());
    for (int group = 0; group < count(groups_); ++group) {
        const auto [start, length, active, mayDefer] = groups_[group];
        const auto sweeps = std::span(colliderSweeps_).subspan(group * colliders, colliders);
        surroundings_[group] = {sweeps, length > 0 ? length : environment.timeStep};
        for (int index = 0; index < colliders && (active || group == 0); ++index) {
            const ColliderSpec& collider = environment.colliders[index];
            sweeps[index] = {&collider, colliderAt(index, start),
                             length > 0 ? colliderAt(index, start + length) : collider.poseAt(start)};
        }
    }
}

void Stepper::begin(int index) {
    const auto start = Clock::now();
    Body& body = *bodies[index];
    const Interval& interval = groups_[body.group];
    if (interval.length == 0) {
        body.beginStaticStep(environment, interval.start);
    } else {
        body.beginStep(environment, interval.start, interval.length);
    }
    if (!body.end.allFinite()) body.end = body.state.position;
    body.milliseconds += millisecondsSince(start);
}

void Stepper::decideSearch(int index, bool again) {
    Body& body = *bodies[index];
    BodySweep& sweep = bodySweeps_[index];
    sweep.asleep = stepping_[index] == 0;
    sweep.still = false;
    if (sweep.asleep) return;
    const double size = body.model->mechanics->size;
    if (again) {
        const double unnoticed = size * (body.rough() ? limits::unnoticedMoveInHeap : limits::unnoticedMove);
        sweep.still = body.distanceFrom(body.inspected) < unnoticed;
    } else {
        sweep.still = body.surveyStands && body.rough() && body.group == 0 && !body.drive &&
                      body.distanceFrom(body.surveyed) < limits::keptContactsMove * size;
        body.surveyStands = sweep.still;
        if (!sweep.still) body.surveyed = body.end;
        body.inspected = body.end;
    }
    sweep.asleep = sweep.still;
    if (!sweep.still) body.inspected = body.end;
}

void Stepper::commit(std::span<const char> accepted) {
    constraints_.remember(bodies, accepted, shortfalls_);
    for (int index = 0; index < count(bodies); ++index) {
        if (accepted[index] != 0) bodies[index]->surveyStands = bodies[index]->group == 0 && bodySweeps_[index].heaped;
    }
}

void Stepper::detect(bool again) {
    for (int index = 0; index < count(bodies); ++index) {
        Body& body = *bodies[index];
        BodySweep& sweep = bodySweeps_[index];
        sweep.start = &body.state.position;
        sweep.friction = body.settings.friction;
        sweep.selfContact = body.settings.selfContact;
        sweep.dents = body.model->mechanics->flexibility && !body.rough();
        sweep.dent = body.state.dent.empty() ? 0 : body.deepestDent();
        sweep.heaped = body.state.heaped;
        sweep.calm = body.pace.impactSpeed == 0;
        sweep.group = body.asleep ? BodySweep::everyGroup : stepping_[index] != 0 ? body.group : BodySweep::absent;
    }
    parallelFor(count(bodies), limits::bodiesPerTask, [&](int index) { decideSearch(index, again); });
    detector_.find(bodySweeps_, surroundings_, found_, again ? limits::lateContactDepth : 0);
    dropTiedContacts();
    for (Contact& contact : found_) {
        const Body* other = contact.otherBody == Contact::noBody ? nullptr : bodies[contact.otherBody].get();
        yieldToBones(contact, *bodies[contact.body], other);
    }
    if (!again) constraints_.carryOver(bodySweeps_, found_);
}

std::span<const Contact> Stepper::findTrespasses(double length) {
    for (int index = 0; index < count(bodies); ++index) {
        const Body& body = *bodies[index];
        BodySweep& sweep = bodySweeps_[index];
        sweep.start = body.asleep ? &body.state.position : &body.stateBeforeStep.position;
        sweep.group = body.asleep ? BodySweep::absent : body.group;
    }
    detector_.findBetweenGroups(bodySweeps_, length, found_, limits::trespass);
    return found_;
}

void Stepper::wakeAll() {
    for (const auto& body : bodies) {
        body->asleep = body->surveyStands = false;
        body->quietTime = 0;
    }
}

void Stepper::forget() {
    wakeAll();
    constraints_.forget();
    touches.clear();
    for (const auto& body : bodies) {
        body->descent.forget();
        body->pace = {};
        body->pseudoTimeStep = 0;
        body->supported = false;
    }
}

bool Stepper::wakeTouched() {
    bool woke = false;
    for (const Contact& contact : found_) {
        if (contact.otherBody == Contact::noBody) continue;
        const bool firstSleeps = bodies[contact.body]->asleep;
        const Body& sleeper = *bodies[firstSleeps ? contact.body : contact.otherBody];
        if (!sleeper.asleep) continue;
        const int group = bodies[firstSleeps ? contact.otherBody : contact.body]->group;
        for (int index = 0; index < count(bodies); ++index) {
            Body& body = *bodies[index];
            if (!body.asleep || body.island != sleeper.island) continue;
            body.asleep = false;
            body.group = group;
            body.stateBeforeFrame = body.stateBeforeStep = body.state;
            body.impulsesBeforeStep = body.impulses;
            stepping_[index] = disturbed_[index] = 1;
            begin(index);
        }
        woke = true;
    }
    return woke;
}

bool Stepper::deferred(const Island& island) const {
    const Interval& interval = groups_[bodies[island.bodies.front()]->group];
    // One of a heap's many bodies nearly always asks for one, and the heap seldom needs it.
    return interval.mayDefer && count(island.bodies) < limits::smallestHeap &&
           std::ranges::any_of(
               island.bodies,
               [&](int body) { return limits::stepSlack * bodies[body]->pace.wantedStep < interval.length; });
}

double Stepper::shortfall(const Island& island, bool withEarlier) const {
    double deepest = 0;
    for (const int body : island.bodies) deepest = std::max(deepest, shortfalls_[body]);
    island.forEachConstraint(constraints(), [&](const Constraint& contact) {
        if (!contact.isContact() || contact.force.isZero(0)) return;
        const Body& body = *bodies[contact.bodies[0]];
        Vec3 gap = body.descent.rows.sample(body.end, contact.rows[0]) - contact.offset;
        if (contact.sides() == 2) {
            const Body& other = *bodies[contact.bodies[1]];
            gap -= other.descent.rows.sample(other.end, contact.rows[1]);
        }
        const bool cushioned =
            body.pace.cushion > 0 || (contact.sides() == 2 && bodies[contact.bodies[1]]->pace.cushion > 0);
        gap += dentOf(contact, bodies) * contact.normal;
        if (cushioned || !withEarlier) gap += contact.softness * contact.force;
        const double size = body.model->mechanics->size;
        const double missed = -contact.normal.dot(gap) / size;
        const bool jammed = withEarlier && !cushioned && missed > limits::jammedDepth;
        deepest = std::max(deepest, missed + (jammed ? contact.overlap / size : 0));
    });
    return deepest;
}

void Stepper::solveDisturbed() {
    const int mostIterations = frame_.length == 0 ? limits::mostStaticIterations : limits::mostIterations;
    const auto solve = [&](const Island& island) {
        const auto start = Clock::now();
        const bool settled = solveIsland(island, bodies, constraints_.constraints, disturbed_, mostIterations);
        const double share = millisecondsSince(start) / count(island.bodies);
        for (const int body : island.bodies) {
            bodies[body]->milliseconds += share;
            shortfalls_[body] = settled ? 0 : limits::unsettledDepth;
        }
    };
    islands_ = grouping_.group(stepping_, constraints_.constraints);
    smallIslands_.clear();
    for (const Island& island : islands_) {
        if (deferred(island) || std::ranges::none_of(island.bodies, [&](int body) { return disturbed_[body] != 0; }))
            continue;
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
        if (stepping_[index] == 0) continue;
        result.iterations += body.descent.iterations();
        result.factorisations += body.descent.factorisations();
        const char* failure = body.descent.failure();
        if (failure == nullptr && !body.end.allFinite()) failure = "its position is no longer finite";
        if (failure != nullptr && result.failure.empty())
            result.failure = "body " + std::to_string(index + 1) + " diverged: " + failure;
    }
    return result;
}

StepResult Stepper::solve(std::span<const Interval> groups) {
    groups_ = groups;
    moveColliders();
    stepping_.resize(bodies.size());
    for (int index = 0; index < count(bodies); ++index)
        stepping_[index] = !bodies[index]->asleep && groups[bodies[index]->group].active ? 1 : 0;
    disturbed_ = stepping_;
    shortfalls_.assign(bodies.size(), 0);
    tied_.assign(ties.size(), 0);
    constraints_.clear();
    detector_.recall(constraints_.lateKeys(), constraints_.presses());
    parallelFor(count(bodies), [&](int index) {
        if (stepping_[index] != 0) begin(index);
    });
    for (const Handle& handle : handles_) {
        const Interval& interval = groups[bodies[handle.body]->group];
        const double share =
            interval.length > 0 ? interval.length / (frame_.start + frame_.length - interval.start) : 1;
        if (interval.active) constraints_.addHandle(handle, bodies, interval.length, share, environment.gravity);
    }

    StepResult result = outcome();
    for (int round = 0; result.failure.empty(); ++round) {
        detect(round > 0);
        if (round == limits::mostDetections) {
            for (const Contact& contact : found_)
                shortfalls_[contact.body] = std::max(shortfalls_[contact.body], violation(contact, bodies));
            break;
        }
        while (wakeTouched()) detect(false);
        addTies();
        constraints_.addContacts(found_, bodies, disturbed_);
        if (round > 0 && std::ranges::count(disturbed_, 1) == 0) break;
        solveDisturbed();
        result = outcome();
    }
    if (!result.failure.empty()) forget();
    return result;
}

bool Stepper::touching(int body) const {
    return std::ranges::find(touches, body, &Touch::body) != touches.end();
}

}  // namespace supple
