#include "core/model/rigid/frame_elasticity.hpp"

namespace supple {
namespace {

using Slope = Eigen::Matrix<double, 6, 3>;

/// The derivative of a frame's twist by one of its four columns.
Slope twistSlope(const Coefficients& q, int frame, int column) {
    Slope slope;
    for (int axis = 0; axis < 3; ++axis) {
        const Vec3 change = Vec3::Unit(axis);
        const Vec3 turn = column == 0 ? Vec3::Zero() : Vec3(Vec3(q.col(4 * frame + column)).cross(change) / 2);
        slope.col(axis) << turn, (column == 0 ? change : Vec3(Vec3(q.col(4 * frame) - q.col(0)).cross(turn)));
    }
    return slope;
}

}  // namespace

FrameElasticity::FrameElasticity(std::shared_ptr<const Spinors> frames)
    : motions_(frames->size()),
      frames_(std::move(frames)),
      wrenches_(6, frames_->size()),
      stiffness_(6 * frames_->size(), 6 * frames_->size()) {}

double FrameElasticity::evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) {
    pose(position);
    wrenches_.setZero();
    const double energy = addWrenches(response, wrenches_);
    for (int function = 0; gradient != nullptr && function < 4 * frames_->size(); ++function)
        gradient->col(function) +=
            twistSlope(position, function / 4, function % 4).transpose() * wrenches_.col(function / 4);
    return energy;
}

void FrameElasticity::addHessian(const Response& response, const Coefficients& position, Curvature curvature,
                                 TileMatrix& matrix) {
    pose(position);
    stiffness_.setZero();
    addStiffness(response, curvature, stiffness_);
    for (int pair = 0; pair < frames_->size() * frames_->size(); ++pair) {
        const int first = pair / frames_->size();
        const int second = pair % frames_->size();
        const Eigen::Matrix<double, 6, 6> block = stiffness_.block<6, 6>(6 * first, 6 * second);
        if (block.isZero(0)) continue;
        for (int column = 0; column < 4; ++column) {
            const Slope image = block.lazyProduct(twistSlope(position, second, column));
            for (int row = 0; row < 4; ++row)
                addBlock(matrix, 4 * first + row, 4 * second + column,
                         twistSlope(position, first, row).transpose().lazyProduct(image));
        }
    }
}

}  // namespace supple
