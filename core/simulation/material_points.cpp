#include "core/simulation/material_points.hpp"

#include <Eigen/SVD>
#include <algorithm>
#include <sstream>

#include "core/simulation/picking.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

/// The rigid motion that best takes the pinned nodes of `to` to where `from` has them.
Pose poseOfPins(const Model& from, const Coefficients& position, const Model& to) {
    constexpr int mostSamples = 100;
    const MaterialGrid& grid = to.grid();
    std::vector<int> pinned;
    for (int node = 0; node < count(grid.nodes); ++node) {
        if (grid.nodes[node].pinned) pinned.push_back(node);
    }
    Vec3 restSum = Vec3::Zero();
    Vec3 worldSum = Vec3::Zero();
    Mat3 gradientSum = Mat3::Zero();
    int samples = 0;
    for (int index = 0; index < count(pinned); index += 1 + count(pinned) / mostSamples) {
        const Vec3 rest = grid.nodePosition(pinned[index]);
        const GridPoint point = locate(from.grid(), rest);
        restSum += rest;
        worldSum += from.positionAt(position, point);
        gradientSum += from.gradientAt(position, point);
        ++samples;
    }
    Pose pose = Pose::Identity();
    pose.linear() = nearestRotation(gradientSum);
    pose.translation() = (worldSum - pose.linear() * restSum) / std::max(samples, 1);
    return pose;
}

}  // namespace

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

Mat3 nearestRotation(const Mat3& gradient) {
    const Eigen::JacobiSVD<Mat3, Eigen::NoQRPreconditioner> svd(gradient, Eigen::ComputeFullU | Eigen::ComputeFullV);
    Mat3 left = svd.matrixU();
    if (left.determinant() * svd.matrixV().determinant() < 0) left.col(2) *= -1;
    return left * svd.matrixV().transpose();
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

BodyState takeOver(const Model& from, BodyState state, const Model& to) {
    if (to.pinned && !from.pinned) state.placement = poseOfPins(from, state.position, to);
    return carryOver(from, state, to);
}

}  // namespace supple
