#include "core/solver/rig_drive.hpp"

#include <algorithm>
#include <array>

#include "core/model/rig/rig_binding.hpp"
#include "core/numerics/decompose.hpp"
#include "core/solver/body.hpp"

namespace supple {
namespace {

/// How far flesh can be pressed in. The layer next to a core is too thin for the model to bend.
double give(const Model& model, const GridPoint& point) {
    return 0.5 * std::max(0.0, model.rig->depthAt(point) - model.grid().spacing);
}

}  // namespace

RigDrive::RigDrive(const Model& model) : model_(model), start_(model.rest) {
    const RigBinding& rig = *model.rig;
    rig.performance->pose(0, 1, posed_);
    const auto share = [&](int joint) { return model.mechanics->massShares[rig.functionOf(joint)]; };
    for (int joint = 1; joint < count(rig.joints); ++joint) {
        if (share(joint) > share(trunk_)) trunk_ = joint;
    }
}

void RigDrive::pose(const Pose& placement, double time, double timeStep, Coefficients& q) {
    const RigBinding& rig = *model_.rig;
    rig.performance->pose(time, timeStep, posed_);
    for (int joint = 0; joint < count(rig.joints); ++joint) {
        const Affine& skinning = posed_.skinning[joint];
        const Vec3 origin = rig.joints[joint].bind.translation();
        q.col(rig.functionOf(joint)) = placement.linear() * (skinning * origin - origin);
        q.middleCols<3>(rig.functionOf(joint) + 1) = placement.linear() * (skinning.linear() - Mat3::Identity());
    }
}

void RigDrive::seat(BodyState& state, double time, double timeStep) {
    const Eigen::Index columns = model_.functions() - model_.rig->firstFunction;
    state.previousStep = timeStep;
    pose(state.placement, time, timeStep, state.position);
    pose(state.placement, time - timeStep, timeStep, state.previousPosition);
    for (const int back : {0, 1}) {
        auto velocity = (back == 0 ? state.velocity : state.previousVelocity).rightCols(columns);
        velocity.setZero();
        constexpr std::array bdf2{1.5, -2.0, 0.5};
        for (int term = 0; term < count(bdf2); ++term) {
            pose(state.placement, time - (back + term) * timeStep, timeStep, start_);
            velocity += bdf2[term] / timeStep * start_.rightCols(columns);
        }
    }
}

void RigDrive::begin(BodyState& state, double time, double h, double timeStep) {
    start_ = state.position;
    pose(state.placement, time, timeStep, start_);
    if ((start_ - state.position).cwiseAbs().maxCoeff() > 1e-6 * (1 + model_.mechanics->size))
        seat(state, time, timeStep);
    start_ = state.position;
    pose(state.placement, time + h, timeStep, start_);
    goesOn_ = model_.rig->performance->goesOn(time + h);
}

Mat3 RigDrive::rotation() const {
    return nearestRotation(model_.rig->skinning(start_, trunk_).linear());
}

void RigDrive::skeletonVelocity(const Coefficients& origin, double stride, Coefficients& velocity) const {
    const Eigen::Index columns = model_.functions() - model_.rig->firstFunction;
    velocity.rightCols(columns) = (start_ - origin).rightCols(columns) / stride;
}

void yieldToBones(Contact& contact, const Body& body, const Body* other) {
    if (!body.model->rig || (other != nullptr && !other->model->rig)) return;  // Anything else can get out of the way.
    const RigBinding& rig = *body.model->rig;
    const Vec3 opposite =
        other != nullptr ? other->model->rig->skinnedPoint(other->end, contact.otherPoint) : contact.anchor;
    double reachable = contact.normal.dot(rig.skinnedPoint(body.end, contact.point) - opposite);
    if (other == &body) {
        contact.friction = 0;  // What the artist lets overlap or slide is left so.
    } else {
        reachable +=
            give(*body.model, contact.point) + (other != nullptr ? give(*other->model, contact.otherPoint) : 0);
    }
    contact.clearance = std::min(contact.clearance, reachable);
}

double fleshStrength(const Model& model, const GridPoint& point) {
    const double reach = std::max(model.rig->depthAt(point), 0.05 * model.mechanics->size);
    return 4 * model.grid().voxels[point.voxel].material.young * reach * std::min(reach, 0.1 * model.mechanics->size);
}

BodyState carryFleshOver(const Model& from, const BodyState& state, const Model& to) {
    const Model& oldFlesh = *from.rig->flesh;
    const Model& newFlesh = *to.rig->flesh;
    const Coefficients placed = startingState(newFlesh, state.placement).position;
    BodyState carrier = startingState(oldFlesh, state.placement);
    BodyState result = state;
    // Displacements are carried as velocities are, which leaves the cores where the skeleton holds them.
    const auto carry = [&](Coefficients& now, Coefficients& before, bool positions) {
        carrier.velocity = now.leftCols(oldFlesh.functions());
        carrier.previousVelocity = before.leftCols(oldFlesh.functions());
        for (Coefficients* field : {&carrier.velocity, &carrier.previousVelocity}) {
            if (positions) *field -= carrier.position;
        }
        const BodyState carried = carryOver(oldFlesh, carrier, newFlesh);
        for (const auto& [field, flesh] : {std::pair(&now, &carried.velocity), {&before, &carried.previousVelocity}}) {
            Coefficients joined(3, to.functions());
            joined << *flesh, field->rightCols(from.functions() - oldFlesh.functions());
            if (positions) joined.leftCols(newFlesh.functions()) += placed;
            *field = std::move(joined);
        }
    };
    carry(result.position, result.previousPosition, true);
    carry(result.velocity, result.previousVelocity, false);
    return result;
}

}  // namespace supple
