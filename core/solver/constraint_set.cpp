#include "core/solver/constraint_set.hpp"

#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/numerics/decompose.hpp"
#include "core/solver/limits.hpp"

namespace supple {
namespace {

constexpr auto keyOf = [](const auto& record) { return record.contact.key; };

int addRow(Body& body, const GridPoint& point) {
    body.model->linearise(body.state.position, point.voxel, point.weights(), body.descent.rows.add().data());
    return body.descent.rows.size() - 1;
}

/// Rigid frames cannot give a point any slope but their own, so their row is a direction that they carry together.
int addAxisRow(Body& body, const GridPoint& point, const Vec3& direction) {
    const Coefficients& q = body.state.position;
    const Vec3 turned = nearestRotation(body.model->gradientAt(q, point)) * direction;
    auto values = body.descent.rows.add();
    body.model->valuesAt(point, values);
    for (int first = 0; first < values.size(); first += 4) {
        const Vec3 share = values[first] * (Mat3(q.middleCols<3>(first + 1)).transpose() * turned);
        values.segment<4>(first) << 0, share;
    }
    return body.descent.rows.size() - 1;
}

/// A row at the derivative of position along a rest direction.
int addSlopeRow(Body& body, const GridPoint& point, const Vec3& direction) {
    const ModelOptions& options = body.model->design.model;
    if (options.method == Method::Frames && options.kind == FrameKind::Rigid) return addAxisRow(body, point, direction);
    const MaterialGrid& grid = body.model->grid();
    const Voxel& voxel = grid.voxels[point.voxel];
    std::array<double, 8> weights{};
    Eigen::Matrix<double, 1, 8>::Map(weights.data()) =
        direction.transpose() * cornerGradients(point.local, grid.size(voxel));
    body.model->linearise(body.state.position, point.voxel, weights, body.descent.rows.add().data());
    return body.descent.rows.size() - 1;
}

void applyForce(const Constraint& constraint, BodyList& bodies) {
    for (int side = 0; side < constraint.sides(); ++side) {
        bodies[constraint.bodies[side]]->descent.rows[constraint.rows[side]].force =
            (side == 0 ? 1.0 : -1.0) * constraint.force;
    }
}

/// The first row's position less the second's, at the start of the step.
Vec3 separation(const Constraint& constraint, const BodyList& bodies) {
    Vec3 result = Vec3::Zero();
    for (int side = 0; side < constraint.sides(); ++side) {
        const Body& body = *bodies[constraint.bodies[side]];
        result += (side == 0 ? 1.0 : -1.0) * body.descent.rows.sample(body.state.position, constraint.rows[side]);
    }
    return result;
}

/// How far the bodies' present ends violate a contact, in units of the tolerance.
double violation(const Contact& contact, const BodyList& bodies) {
    const Body& body = *bodies[contact.body];
    double size = body.model->mechanics->size;
    Vec3 other = contact.anchor;
    if (contact.otherBody != Contact::noBody) {
        const Body& otherBody = *bodies[contact.otherBody];
        other = otherBody.model->positionAt(otherBody.end, contact.otherPoint);
        size = std::min(size, otherBody.model->mechanics->size);
    }
    return (contact.clearance - contact.normal.dot(body.model->positionAt(body.end, contact.point) - other)) /
           (limits::lateContactDepth * size);
}

bool sameCondition(const Contact& a, const Contact& b) {
    return a.normal == b.normal && a.point.local == b.point.local && a.otherPoint.local == b.otherPoint.local &&
           a.clearance == b.clearance;
}

}  // namespace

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
}

void ConstraintSet::addSpring(Constraint spring, std::uint64_t key, BodyList& bodies) {
    const auto before = std::ranges::find(rememberedPulls_, key, &Pull::key);
    if (before != rememberedPulls_.end()) spring.force = before->force;
    applyForce(spring, bodies);
    pulls_.push_back({key, count(constraints)});
    constraints.push_back(spring);
}

void ConstraintSet::addHandle(const Handle& handle, BodyList& bodies, double timeStep, const Vec3& gravity) {
    Body& body = *bodies[handle.body];
    const Model& model = *body.model;
    const double size = model.mechanics->size;
    const double stiffness = model.mass * limits::handleRate * limits::handleRate;
    const double strength = body.settings.stiffnessScale * model.mechanics->storableEnergy / (size * size);  // N/m
    Constraint spring{.bodies = {handle.body, Contact::noBody},
                      .rows = {addRow(body, handle.point)},
                      .offset = handle.target,
                      .softness = limits::constraintSoftness * std::min(body.mobility(), 1 / stiffness)};
    spring.largestForce =
        limits::handleStretch * size * stiffness + limits::handleWeights * model.mass * gravity.norm();
    if (model.rig) {
        spring.largestForce =
            std::min(spring.largestForce, body.settings.stiffnessScale * fleshStrength(model, handle.point));
    }
    if (handle.firm) {
        spring.largestForce = limits::firmHandleStrength * spring.largestForce + size * strength;
    } else {
        const double damping = timeStep > 0 ? model.mass * limits::handleRate / timeStep : 0;
        const Vec3 start = body.descent.rows.sample(body.state.position, spring.rows[0]);
        spring.offset = (stiffness * handle.target + damping * start) / (stiffness + damping);
        spring.softness = 1 / (stiffness + damping);
    }
    const std::uint64_t key = std::uint64_t{handle.id} * 4;
    addSpring(spring, key, bodies);
    if (!handle.rotation) return;
    // Rigid material cannot shorten its axes, as the first guess at a turn asks it to. Full force there would buckle
    // it.
    if (handle.firm)
        spring.softness = std::clamp(limits::turningSoftness / strength, spring.softness,
                                     limits::mostTurningSoftness * spring.softness);
    for (int axis = 0; axis < 3; ++axis) {
        const Vec3 arm = std::max(handle.radius / 2, model.grid().spacing) * Vec3::Unit(axis);
        spring.rows[0] = addSlopeRow(body, handle.point, arm);
        spring.offset = *handle.rotation * arm;
        addSpring(spring, key + 1 + axis, bodies);
    }
}

Constraint ConstraintSet::constraintFor(const Contact& contact, const Vec3& force, BodyList& bodies) {
    Body& body = *bodies[contact.body];
    Constraint constraint{.bodies = {contact.body, Contact::noBody},
                          .rows = {addRow(body, contact.point)},
                          .softness = limits::constraintSoftness * body.mobility(),
                          .normal = contact.normal,
                          .friction = contact.friction};
    if (contact.otherBody == contact.body) {  // One row serves for the difference of the two points.
        addRow(body, contact.otherPoint);
        body.descent.rows.mergeLastTwo();
        constraint.internal = true;
    } else if (contact.otherBody != Contact::noBody) {
        Body& other = *bodies[contact.otherBody];
        constraint.bodies[1] = contact.otherBody;
        constraint.rows[1] = addRow(other, contact.otherPoint);
        constraint.softness = limits::constraintSoftness * std::min(body.mobility(), other.mobility());
    }
    const bool collider = contact.otherBody == Contact::noBody;
    Vec3 stuck = separation(constraint, bodies);
    if (collider) stuck += contact.anchorMotion;
    const double touching = contact.clearance + (collider ? contact.normal.dot(contact.anchor) : 0);
    constraint.offset = stuck + (touching - contact.normal.dot(stuck)) * contact.normal;
    constraint.force = force;
    applyForce(constraint, bodies);
    return constraint;
}

void ConstraintSet::addContacts(std::span<const Contact> found, BodyList& bodies, std::vector<char>& disturbed) {
    const int known = count(contacts_);
    const auto lookUp = [](std::span<Record> records, const Contact& contact) {
        const auto place = std::ranges::lower_bound(records, contact.key, {}, keyOf);
        const bool same = place != records.end() && place->contact.key == contact.key &&
                          place->contact.body == contact.body && place->contact.otherBody == contact.otherBody;
        return same ? &*place : nullptr;
    };
    needed_.assign(found.size(), 1);
    parallelFor(std::exchange(solved_, true) ? count(found) : 0, limits::contactsPerTask, [&](int index) {
        const Record* present = lookUp(contacts_, found[index]);
        if ((present != nullptr && sameCondition(present->contact, found[index])) ||
            violation(found[index], bodies) < 1)
            needed_[index] = 0;
    });
    lone_.clear();
    for (int index = 0; index < count(found); ++index) {
        if (needed_[index] == 0) continue;
        const Contact& contact = found[index];
        const Record* present = lookUp(std::span(contacts_).first(known), contact);
        disturbed[contact.body] = 1;
        if (contact.otherBody != Contact::noBody) disturbed[contact.otherBody] = 1;

        // A renewed contact joins the old one rather than replacing it: both may be needed, as in a corner.
        const Record* before = present == nullptr ? lookUp(remembered_, contact) : nullptr;
        contacts_.push_back({contact, count(constraints)});
        const Vec3 force = before != nullptr ? before->force : Vec3::Zero();
        const bool lone = contact.otherBody == Contact::noBody || contact.otherBody == contact.body;
        if (lone) lone_.emplace_back(contact.body, count(contacts_) - 1);
        constraints.push_back(lone ? Constraint{.force = force} : constraintFor(contact, force, bodies));
    }
    std::ranges::sort(lone_);
    parallelFor(lone_.empty() ? 0 : count(bodies), [&](int body) {
        for (const auto& [owner, record] : std::ranges::equal_range(lone_, body, {}, &std::pair<int, int>::first)) {
            Constraint& constraint = constraints[contacts_[record].constraint];
            constraint = constraintFor(contacts_[record].contact, constraint.force, bodies);
        }
    });
    std::ranges::sort(contacts_, {},
                      [](const Record& record) { return std::pair(record.contact.key, -record.constraint); });
}

void ConstraintSet::remember(const BodyList& bodies, std::vector<Touch>& touches) {
    std::erase_if(remembered_, [&](const Record& record) { return !bodies[record.contact.body]->asleep; });
    const int sleeping = count(remembered_);
    for (Record record : contacts_) {
        const Constraint& constraint = constraints[record.constraint];
        if (count(remembered_) > sleeping && keyOf(remembered_.back()) == keyOf(record)) {
            remembered_.back().force += constraint.force;
            continue;
        }
        const Body& body = *bodies[record.contact.body];
        record.force = constraint.force;
        const bool ownRow = record.contact.otherBody != record.contact.body;
        if (!record.force.isZero(0) || ownRow) {
            record.position = ownRow ? body.descent.rows.sample(body.end, constraint.rows[0])
                                     : body.model->positionAt(body.end, record.contact.point);
        }
        remembered_.push_back(record);
    }
    if (sleeping > 0) std::ranges::sort(remembered_, {}, keyOf);

    touches.clear();
    for (const Record& record : remembered_) {
        if (record.force.isZero(0)) continue;
        const Contact& contact = record.contact;
        touches.push_back({contact.body, contact.point, record.position, record.force});
        if (contact.otherBody != Contact::noBody)
            touches.push_back({contact.otherBody, contact.otherPoint, record.position, -record.force});
    }
    for (Pull& pull : pulls_) pull.force = constraints[pull.constraint].force;
    rememberedPulls_ = pulls_;
}

}  // namespace supple
