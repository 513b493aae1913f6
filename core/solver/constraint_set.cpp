#include "core/solver/constraint_set.hpp"

#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/model/dent_field.hpp"
#include "core/model/flexibility.hpp"
#include "core/numerics/decompose.hpp"
#include "core/solver/constraint_sides.hpp"
#include "core/solver/limits.hpp"

namespace supple {
namespace {

constexpr auto keyOf = [](const auto& record) { return record.contact.key; };

/// A point that rolls into contact comes down along a cycloid, and has not slipped although it has moved sideways. One
/// that was there already, as a pivot is, has no such way to go.
Vec3 rollingArrival(const Constraint& constraint, const BodyList& bodies) {
    if (constraint.internal || constraint.startGap <= 0) return Vec3::Zero();
    const Vec3 arc = difference(constraint, bodies, [](const Body& body, int row) {
        return body.arcOf(body.descent.rows.sample(body.state.position, row));
    });
    const double descent = -constraint.normal.dot(arc);
    return descent > 0 ? Vec3(std::min(1.0, constraint.startGap / descent) * arc) : Vec3::Zero();
}

double contactSoftness(const Body& body) {
    const Mechanics& mechanics = *body.model->mechanics;
    const double usual = limits::constraintSoftness * body.mobility();
    if (body.pace.largestForce == 0 || mechanics.storableEnergy == 0) return usual;
    const double elastic = mechanics.size * mechanics.size / (body.settings.stiffnessScale * mechanics.storableEnergy);
    return std::min(usual, std::max(limits::largestYield * mechanics.size / body.pace.largestForce,
                                    limits::leastSoftness * elastic));
}

/// Of a contact's bodies, the one whose cushion it has.
int cushionedBody(const Contact& contact, const BodyList& bodies) {
    const int other = contact.otherBody;
    return other != Contact::noBody && bodies[other]->pace.cushion > bodies[contact.body]->pace.cushion ? other
                                                                                                        : contact.body;
}

/// Makes a contact in an impact a spring, damped as the body is. Returns how far it would spring back in this step.
double cushion(Constraint& constraint, const Contact& contact, const Body& body, double springBack) {
    if (body.pace.cushion == 0 || constraint.internal || constraint.dents()) return 0;
    const double elastic = body.stepLength() / (body.stepLength() + body.pace.damping);
    const double dent = springBack * contact.overlap;
    constraint.softness += elastic * body.pace.cushion;
    constraint.dent = dent * (1 - elastic);
    // Easing the overlap apart as well would add energy.
    return dent * elastic + (contact.overlap > 0 ? constraint.startGap : 0);
}

/// Where one side of a contact dents, if it can.
std::optional<Dimple> dimpleOf(const Contact& contact, int side, const Body& body) {
    const Flexibility* flexibility = body.model->mechanics->flexibility.get();
    if (contact.core == 0 || flexibility == nullptr) return std::nullopt;
    const Dimple dimple = flexibility->dimpleAt(body.model->grid(), side == 0 ? contact.point : contact.otherPoint,
                                                contact.inward[side], contact.core);
    return dimple.softness.isZero(0) ? std::nullopt : std::optional(dimple);
}

/// Gives one side of a contact its rows, which changes no other body.
void addSide(Constraint& constraint, const Contact& contact, int side, Body& body) {
    const int row = addRow(body, side == 0 ? contact.point : contact.otherPoint);
    if (side < constraint.sides()) {
        constraint.rows[side] = row;
    } else {  // Within one body, one row serves for the difference of the two points.
        body.descent.rows.mergeLastTwo();
    }
    if (const std::optional<Dimple> dimple = dimpleOf(contact, side, body))
        constraint.dentRows[side] = body.dents.add(*dimple, constraint.dentingForce);
}

/// What to add to a contact's clearance, since so much of the overlap that detection saw is a dent.
double dentedClearance(const Contact& contact, double dent) {
    if (contact.overlap == 0) return 0;
    const Easing& easing = contact.easing;
    const double left = contact.overlap - std::max(0.0, dent);
    // A contact that yields anyway need not hold on to an overlap in order to come to rest.
    const double eased = std::clamp(left, 0.0, easing.slop) * std::clamp(dent / easing.slop, 0.0, 1.0) / 4;
    return easing.allowedGap(-left) + eased - easing.allowedGap(-contact.overlap);
}

bool sameCondition(const Contact& a, const Contact& b) {
    return a.normal == b.normal && a.point.local == b.point.local && a.otherPoint.local == b.otherPoint.local &&
           a.clearance == b.clearance;
}

}  // namespace

double violation(const Contact& contact, const BodyList& bodies) {
    const Body& body = *bodies[contact.body];
    double size = body.model->mechanics->size;
    Vec3 other = contact.anchor;
    if (contact.otherBody != Contact::noBody) {
        const Body& otherBody = *bodies[contact.otherBody];
        other = otherBody.model->positionAt(otherBody.end, contact.otherPoint);
        size = std::min(size, otherBody.model->mechanics->size);
    }
    double depth = contact.clearance - contact.normal.dot(body.model->positionAt(body.end, contact.point) - other);
    if (depth <= 0 && contact.overlap == 0) return depth / size;
    double startDent = 0;
    for (int side = 0; side < (contact.otherBody == Contact::noBody ? 1 : 2); ++side) {
        const Body& dented = *bodies[side == 0 ? contact.body : contact.otherBody];
        const std::optional<Dimple> dimple = dimpleOf(contact, side, dented);
        if (!dimple) continue;
        const auto [growth, atStart] = dented.dents.growthAndStartAt(*dimple);
        depth -= atStart + growth;
        startDent += atStart;
    }
    return (depth + dentedClearance(contact, startDent)) / size;
}

void ConstraintSet::clear() {
    constraints.clear();
    contacts_.clear();
    pulls_.clear();
    solved_ = false;
}

void ConstraintSet::forget() {
    clear();
    remembered_.clear();
    rememberedPulls_.clear();
    presses_.clear();
}

void ConstraintSet::completeContact(Constraint& constraint, const Contact& contact, BodyList& bodies) const {
    const Body& body = *bodies[contact.body];
    constraint.softness =
        std::min(contactSoftness(body), contactSoftness(*bodies[constraint.bodies[constraint.sides() - 1]]));
    const bool collider = contact.otherBody == Contact::noBody;
    Vec3 stuck = contact.anchorMotion + difference(constraint, bodies, [](const Body& side, int row) {
                     return side.descent.rows.sample(side.state.position, row);
                 });
    const Vec3 guessed = difference(constraint, bodies,
                                    [](const Body& side, int row) { return side.descent.rows.sample(side.end, row); });
    double touching = contact.clearance + (collider ? contact.normal.dot(contact.anchor) : 0);
    constraint.startGap = contact.normal.dot(stuck) - touching;
    constraint.guessedGap = contact.normal.dot(guessed) - touching;
    double startDent = 0;
    double room = 0;
    for (int side = 0; side < 2; ++side) {
        if (constraint.dentRows[side] < 0) continue;
        const DentRows& dents = bodies[constraint.dentedBody(side)]->dents;
        startDent += dents.startDepth(constraint.dentRows[side]);
        room += dents.room(constraint.dentRows[side]);
    }
    constraint.deepestDent = std::min(contact.deepestDent, limits::deepestInFlesh * room);
    const double added = dentedClearance(contact, startDent);
    touching += added;
    constraint.overlap = std::max(0.0, contact.overlap - startDent);
    constraint.startGap += startDent - added;
    constraint.guessedGap += startDent - added;
    if (body.stepLength() > 0) {
        constraint.anchorVelocity = contact.anchorMotion / body.stepLength();
        stuck += rollingArrival(constraint, bodies);
        const int cushioned = cushionedBody(contact, bodies);
        touching += cushion(constraint, contact, *bodies[cushioned], springBack_[cushioned]);
    }
    constraint.offset = stuck + (touching - contact.normal.dot(stuck)) * contact.normal;
    applyForce(constraint, bodies);
}

void ConstraintSet::shareDents(std::span<const Contact> found, const BodyList& bodies) {
    springBack_.assign(bodies.size(), 0);
    if (solved_) return;
    for (const Contact& contact : found) {
        if (contact.otherBody != contact.body && contact.core == 0)
            springBack_[cushionedBody(contact, bodies)] += contact.overlap * contact.overlap;
    }
    for (int body = 0; body < count(bodies); ++body) {
        double& share = springBack_[body];
        if (share > 0) share = std::sqrt(std::min(1.0, bodies[body]->pace.dents / share));
    }
}

void ConstraintSet::addContacts(std::span<const Contact> found, BodyList& bodies, std::vector<char>& disturbed) {
    const int known = count(contacts_);
    const auto lookUp = [](std::span<Record> records, const Contact& contact) {
        const auto place = std::ranges::lower_bound(records, contact.key, {}, keyOf);
        const bool same = place != records.end() && place->contact.key == contact.key &&
                          place->contact.body == contact.body && place->contact.otherBody == contact.otherBody;
        return same ? &*place : nullptr;
    };
    shareDents(found, bodies);
    needed_.assign(found.size(), 1);
    const bool late = std::exchange(solved_, true);
    parallelFor(late ? count(found) : 0, limits::contactsPerTask, [&](int index) {
        const Record* present = lookUp(contacts_, found[index]);
        if ((present != nullptr && sameCondition(present->contact, found[index])) ||
            violation(found[index], bodies) < limits::lateContactDepth)
            needed_[index] = 0;
    });
    sides_.clear();
    for (int index = 0; index < count(found); ++index) {
        if (needed_[index] == 0) continue;
        const Contact& contact = found[index];
        const Record* present = lookUp(std::span(contacts_).first(known), contact);
        disturbed[contact.body] = 1;
        if (contact.otherBody != Contact::noBody) disturbed[contact.otherBody] = 1;

        // A renewed contact joins the old one rather than replacing it: both may be needed, as in a corner.
        const Record* before = present == nullptr ? lookUp(remembered_, contact) : nullptr;
        contacts_.push_back(
            {contact, count(constraints), late || (before != nullptr && before->late && !before->force.isZero(0))});
        const Vec3 force = before != nullptr ? before->force : Vec3::Zero();
        const bool internal = contact.otherBody == contact.body;
        constraints.push_back({.bodies = {contact.body, internal ? Contact::noBody : contact.otherBody},
                               .force = force,
                               .normal = contact.normal,
                               .friction = contact.friction,
                               .internal = internal,
                               .collider = contact.collider,
                               .dentingForce = std::max(0.0, contact.normal.dot(force))});
        sides_.push_back({contact.body, count(contacts_) - 1, 0});
        if (contact.otherBody != Contact::noBody) sides_.push_back({contact.otherBody, count(contacts_) - 1, 1});
    }
    if (sides_.empty()) return;
    std::ranges::sort(sides_);
    parallelFor(count(bodies), [&](int body) {
        for (const Side& side : std::ranges::equal_range(sides_, body, {}, &Side::body)) {
            const Record& record = contacts_[side.record];
            addSide(constraints[record.constraint], record.contact, side.side, *bodies[body]);
        }
    });
    parallelFor(count(contacts_) - known, limits::contactsPerTask, [&](int index) {
        const Record& record = contacts_[known + index];
        completeContact(constraints[record.constraint], record.contact, bodies);
    });
    const auto order = [](const Record& record) { return std::pair(record.contact.key, -record.constraint); };
    if (!std::ranges::is_sorted(contacts_, {}, order)) std::ranges::sort(contacts_, {}, order);
}

void ConstraintSet::carryOver(std::span<const BodySweep> bodies, std::vector<Contact>& found) const {
    for (const Record& record : remembered_) {
        const Contact& old = record.contact;
        if (!bodies[old.body].still || (old.otherBody != Contact::noBody && !bodies[old.otherBody].still)) continue;
        Contact& contact = found.emplace_back(old);
        const double reached = old.easing.allowedGap(-old.overlap);
        contact.overlap = -reached;
        contact.clearance += old.easing.allowedGap(reached) - reached;
    }
}

void ConstraintSet::remember(const BodyList& bodies, std::span<const char> accepted,
                             std::span<const double> shortfalls) {
    presses_.begin(accepted);
    std::erase_if(remembered_, [&](const Record& record) { return accepted[record.contact.body] != 0; });
    const int kept = count(remembered_);
    for (Record record : contacts_) {
        if (accepted[record.contact.body] == 0) continue;
        const Constraint& constraint = constraints[record.constraint];
        const Body& body = *bodies[record.contact.body];
        record.force = constraint.force;
        const double pressing = constraint.normal.dot(constraint.force);
        record.denting = constraint.dents() && pressing > 0 ? constraint.dentingForce / pressing : 0;
        const bool ownRow = record.contact.otherBody != record.contact.body;
        if (!record.force.isZero(0) || ownRow) {
            record.position = ownRow ? body.descent.rows.sample(body.end, constraint.rows[0])
                                     : body.model->positionAt(body.end, record.contact.point);
        }
        presses_.add(record.contact, record.force, record.position);
        if (count(remembered_) > kept && keyOf(remembered_.back()) == keyOf(record)) {
            remembered_.back().force += constraint.force;
        } else {
            remembered_.push_back(record);
        }
    }
    presses_.end(bodies, shortfalls);
    if (kept > 0) std::ranges::sort(remembered_, {}, keyOf);
    std::erase_if(rememberedPulls_, [&](const Pull& pull) { return accepted[pull.body] != 0; });
    for (Pull& pull : pulls_) {
        pull.force = constraints[pull.constraint].force;
        if (accepted[pull.body] != 0) rememberedPulls_.push_back(pull);
    }
}

std::span<const std::uint64_t> ConstraintSet::lateKeys() {
    lateKeys_.clear();
    for (const Record& record : remembered_) {
        if ((record.late || record.contact.snug) && !record.force.isZero(0)) lateKeys_.push_back(record.contact.key);
    }
    return lateKeys_;
}

void ConstraintSet::listTouches(std::vector<Touch>& touches) const {
    touches.clear();
    for (const Record& record : remembered_) {
        if (record.force.isZero(0)) continue;
        const Contact& contact = record.contact;
        // Material that pins hold inside a collider belongs there, and is not eased out.
        const int barrier = contact.easing.stride > 0 && !contact.parting ? contact.collider : -1;
        const double core = record.denting > 0 ? contact.core : 0;
        touches.push_back({contact.body, contact.point, record.position, record.force, contact.normal, barrier,
                           contact.inward[0], core, record.denting});
        if (contact.otherBody != Contact::noBody) {
            touches.push_back({contact.otherBody, contact.otherPoint, record.position, -record.force, -contact.normal,
                               -1, contact.inward[1], core, record.denting});
        }
    }
}

}  // namespace supple
