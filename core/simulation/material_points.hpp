#pragma once

#include "core/scene/command.hpp"
#include "core/solver/state.hpp"

namespace supple {

/// The diagonal of the body's grid, in metres.
double restSize(const Model& model);

/// Whether the subcell at `point` is solid.
bool hasMaterial(const MaterialGrid& grid, const GridPoint& point);

/// The rest position of the point of its voxel that is nearest to `point`.
Vec3 clampedToVoxel(const MaterialGrid& grid, const GridPoint& point);

/// The rest point that a command means. Throws InputError if it is far from the body.
Vec3 restPointOn(const Model& model, const Coefficients& position, const Vec3& at, Space space);

/// The rotation `part` of the shortest way from one to another.
Mat3 turnedTowards(const Mat3& from, const Mat3& to, double part);

/// The state after a rigid motion of the whole body, its pins included.
BodyState movedRigidly(const Model& model, BodyState state, const Pose& motion);

}  // namespace supple
