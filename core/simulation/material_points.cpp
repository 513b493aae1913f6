#include "core/simulation/material_points.hpp"

#include <sstream>

#include "core/simulation/picking.hpp"
#include "core/voxel/locate.hpp"

namespace supple {

double restSize(const Model& model) {
    const auto& planes = model.grid().planes;
    const auto extent = [&](int axis) { return planes[axis].back() - planes[axis].front(); };
    return Vec3(extent(0), extent(1), extent(2)).norm();
}

bool hasMaterial(const MaterialGrid& grid, const GridPoint& point) {
    constexpr double slack = 1e-4;
    if (point.local.minCoeff() < -slack || point.local.maxCoeff() > 1 + slack) return false;
    const Vec3i subcell = (point.local * subcellsPerSide).cast<int>().cwiseMin(subcellsPerSide - 1);
    const int bit = subcell.x() + subcellsPerSide * (subcell.y() + subcellsPerSide * subcell.z());
    return ((grid.voxels[point.voxel].occupancy >> bit) & 1U) != 0;
}

Vec3 clampedToVoxel(const MaterialGrid& grid, const GridPoint& point) {
    return grid.restPosition({.voxel = point.voxel, .local = point.local.cwiseMax(0.0).cwiseMin(1.0)});
}

Vec3 restPointOn(const Model& model, const Coefficients& position, const Vec3& at, Space space) {
    const MaterialGrid& grid = model.grid();
    const GridPoint point = space == Space::Rest ? locate(grid, at) : invertSkinning(model, position, at).point;
    const Vec3 nearest = clampedToVoxel(grid, point);
    const Vec3 found = space == Space::Rest ? nearest : model.positionAt(position, locate(grid, nearest));
    const double gap = (found - at).norm();
    if (gap > 0.1 * restSize(model) + grid.spacing) {
        std::ostringstream message;
        message.precision(3);
        message << "the point [" << at.x() << ", " << at.y() << ", " << at.z() << "] is " << gap
                << " m away from the body";
        throw InputError(message.str());
    }
    return space == Space::Rest ? at : nearest;
}

Mat3 turnedTowards(const Mat3& from, const Mat3& to, double part) {
    return Eigen::Quaterniond(from).slerp(part, Eigen::Quaterniond(to)).toRotationMatrix();
}

BodyState movedRigidly(const Model& model, BodyState state, const Pose& motion) {
    const Mat3 rotation = motion.linear();
    const Coefficients shift =
        startingState(model, Pose(Eigen::Translation3d(motion.translation()))).position - model.rest;
    for (Coefficients* q : {&state.position, &state.velocity, &state.previousPosition, &state.previousVelocity}) {
        *q = rotation.lazyProduct(*q).eval();
    }
    state.position += shift;
    if (state.previousPosition.cols() == shift.cols()) state.previousPosition += shift;
    state.placement = motion * state.placement;
    return state;
}

}  // namespace supple
