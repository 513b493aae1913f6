// The constraints of a ConstraintSet that pull as well as push: handles and ties.
#include <algorithm>

#include "core/model/dent_field.hpp"
#include "core/model/flexibility.hpp"
#include "core/numerics/decompose.hpp"
#include "core/solver/constraint_set.hpp"
#include "core/solver/constraint_sides.hpp"

namespace supple {
namespace {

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

DentRows::Give giveUnder(const Handle& handle, Body& body, int row, const Vec3& lastForce) {
    const Model& model = *body.model;
    const Flexibility* flexibility = model.mechanics->flexibility.get();
    if (flexibility == nullptr || handle.inward.isZero(0) || handle.radius == 0) return {};
    const Dimple dimple =
        flexibility->dimpleAt(model.grid(), handle.point, handle.inward, limits::handleCore * handle.radius);
    const double deepest = std::min(limits::deepestPull * handle.radius, limits::deepestInFlesh * dimple.room);
    if (dimple.softness.isZero(0) || deepest == 0 || dimple.core >= dentBands.back() * model.mechanics->size) return {};
    return body.dents.hold(dimple, materialTurn(model, body.state.position, handle.point), row, lastForce.norm(),
                           deepest);
}

/// m/N: about how far a force moves a body, by its inertia or its elasticity, whichever resists more.
double leastYield(const Body& body) {
    const Mechanics& mechanics = *body.model->mechanics;
    const double inertial = std::min(body.mobility(), limits::longestStep * limits::longestStep / body.model->mass);
    if (mechanics.storableEnergy == 0) return inertial;
    return std::min(inertial,
                    mechanics.size * mechanics.size / (body.settings.stiffnessScale * mechanics.storableEnergy));
}

}  // namespace

Vec3 ConstraintSet::lastPull(std::uint64_t key) const {
    const auto before = std::ranges::find(rememberedPulls_, key, &Pull::key);
    return before != rememberedPulls_.end() ? before->force : Vec3::Zero();
}

void ConstraintSet::addSpring(Constraint spring, std::uint64_t key, BodyList& bodies) {
    spring.force = lastPull(key);
    applyForce(spring, bodies);
    pulls_.push_back({key, spring.bodies[0], count(constraints)});
    constraints.push_back(spring);
}

void ConstraintSet::addHandle(const Handle& handle, BodyList& bodies, double timeStep, double share,
                              const Vec3& gravity) {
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
    const std::uint64_t key = std::uint64_t{handle.id} * 4;
    const Vec3 start = body.descent.rows.sample(body.state.position, spring.rows[0]);
    if (handle.firm) {
        spring.offset += (1 - share) * (start - handle.target);
        spring.largestForce = limits::firmHandleStrength * spring.largestForce + size * strength;
    } else {
        const double damping = timeStep > 0 ? model.mass * limits::handleRate / timeStep : 0;
        const DentRows::Give give =
            handle.rotation ? DentRows::Give{} : giveUnder(handle, body, spring.rows[0], lastPull(key));
        spring.offset =
            (stiffness * handle.target + damping * (start + give.atStart)) / (stiffness + damping) - give.kept;
        spring.softness = 1 / (stiffness + damping) + give.softness;
    }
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

void ConstraintSet::addTie(const Tie& tie, int index, BodyList& bodies, const ColliderSweep& collider) {
    const Body& body = *bodies[tie.body];
    Constraint spring{.bodies = {tie.body, tie.otherBody}, .collider = tie.collider, .tie = index};
    // A spring is damped as its body is, so it keeps this share of the gap that it began with.
    const double h = body.stepLength();
    const double kept =
        tie.stiffness && h > 0 ? body.settings.damping.stiffness / (h + body.settings.damping.stiffness) : 0;
    const double yield = std::min(leastYield(body), leastYield(*bodies[spring.bodies[spring.sides() - 1]]));
    spring.softness = std::max(tie.stiffness ? (1 - kept) / *tie.stiffness : 0, limits::tieSoftness * yield);
    for (int moment = 0; moment < tie.rows.rows(); ++moment) {
        spring.slope = moment > 0;
        for (int side = 0; side < spring.sides(); ++side) {
            ConstraintRows& rows = bodies[spring.bodies[side]]->descent.rows;
            rows.add() = (side == 0 ? tie.rows : tie.otherRows).row(moment);
            spring.rows[side] = rows.size() - 1;
        }
        const auto anchor = [&](const Pose& pose) -> Vec3 {
            if (tie.collider < 0) return Vec3::Zero();
            return spring.slope ? Vec3(pose.linear() * tie.anchors[moment]) : pose * tie.anchors[moment];
        };
        const Vec3 start = difference(spring, bodies, [](const Body& side, int row) {
            return side.descent.rows.sample(side.state.position, row);
        });
        spring.offset = anchor(collider.end) + kept * (start - anchor(collider.start));
        addSpring(spring, ~(std::uint64_t{32} * index + moment), bodies);
    }
}

}  // namespace supple
