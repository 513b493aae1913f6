#include "core/export/skin/joint_solver.hpp"

#include <cmath>

#include "core/base/parallel.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

/// A flat patch says nothing of the scale across it, so scales lean to one with this share of its second moments.
constexpr double scaleRestraint = 0.002;
constexpr double smallestScale = 0.05;

/// One Newton step from `rotation` towards the rotation nearest to `target`.
Mat3 turnedTo(const Mat3& rotation, const Mat3& target) {
    const Mat3 y = rotation.transpose() * target;
    const Mat3 curvature = 1.001 * y.trace() * Mat3::Identity() - (y + y.transpose()) / 2;
    const bool convex =
        curvature(0, 0) > 0 && curvature.topLeftCorner<2, 2>().determinant() > 0 && curvature.determinant() > 0;
    if (!convex) return nearestRotation(target + 1e-6 * target.norm() * rotation);
    const Vec3 half = curvature.inverse() * Vec3(y(2, 1) - y(1, 2), y(0, 2) - y(2, 0), y(1, 0) - y(0, 1)) / 2;
    return rotation * Eigen::Quaterniond(1, half.x(), half.y(), half.z()).normalized().toRotationMatrix();
}

/// One sweep of plane rotations that lowers Σ uᵢᵀ costs[i] uᵢ over the columns of `axes`.
Mat3 alignedAxes(Mat3 axes, const std::array<Mat3, 3>& costs) {
    for (int i = 0; i < 3; ++i) {
        const int j = (i + 1) % 3;
        const Mat3 difference = costs[i] - costs[j];
        const Vec3 u = axes.col(i);
        const Vec3 v = axes.col(j);
        const double along = v.dot(difference * v) - u.dot(difference * u);
        const double across = -2 * u.dot(difference * v);
        if (!(along > 0)) continue;
        const double angle = std::atan2(across, along) / 2;
        axes.col(i) = std::cos(angle) * u + std::sin(angle) * v;
        axes.col(j) = std::cos(angle) * v - std::sin(angle) * u;
    }
    return axes;
}

}  // namespace

JointSolver::JointSolver(const FitPoints& points, const Matrix& tracks, const FitJoints& joints)
    : joints_(joints),
      couplings_(joints.size()),
      patches_(joints.size()),
      shared_(Matrix::Zero(4 * joints.size(), tracks.cols())),
      own_(shared_) {
    for (int point = 0; point < count(points.rest); ++point) {
        const Eigen::Vector4d x = points.rest[point].homogeneous();
        const Eigen::Matrix4d moments = x * x.transpose();
        const JointWeights& blend = points.weights[point];
        for (int i = 0; i < blend.size; ++i) {
            const int joint = blend.joints[i];
            if (joint < joints.given) continue;
            const double weight = points.importance[point] * blend.weights[i];
            for (int row = 0; row < 4; ++row) {
                shared_.row(4 * joint + row) += weight * x[row] * tracks.row(point);
                own_.row(4 * joint + row) += weight * blend.weights[i] * x[row] * tracks.row(point);
            }
            for (int k = 0; k < blend.size; ++k) {
                couplings_[joint].try_emplace(blend.joints[k], Eigen::Matrix4d::Zero()).first->second +=
                    weight * blend.weights[k] * (k == i ? 1 + independence : 1) * moments;
            }
        }
    }
    for (int joint = joints.given; joint < joints.size(); ++joint) {
        if (couplings_[joint].empty()) continue;
        const Eigen::Matrix4d& moments = couplings_[joint].at(joint);
        Patch& patch = patches_[joint];
        patch.mass = moments(3, 3);
        patch.centre = moments.col(3).head<3>() / patch.mass;
        patch.spread = moments.topLeftCorner<3, 3>() - patch.mass * patch.centre * patch.centre.transpose();
    }
}

JointSolver::Target JointSolver::targetOf(const Patch& patch, const Matrix& pull, int pose) {
    const Vec3 sum = pull.block<1, 3>(3, 3 * pose).transpose();
    return {sum / patch.mass, pull.block<3, 3>(0, 3 * pose).transpose() - sum * patch.centre.transpose()};
}

void JointSolver::pullOn(int joint, const Matrix& moves, double relaxation, Matrix& pull) const {
    pull = relaxation * (shared_.middleRows(4 * joint, 4) + independence * own_.middleRows(4 * joint, 4));
    for (const auto& [other, coupling] : couplings_[joint]) {
        multiplyAdd(pull, coupling, moves.middleRows(4 * other, 4), (other == joint ? 1 : 0) - relaxation);
    }
}

Affine JointSolver::improved(const Affine& move, const Patch& patch, const Target& target, const Mat3& axes) const {
    const Mat3 stretched = move.linear() * axes;
    Vec3 scale = stretched.colwise().norm();
    const Mat3 covariance = target.covariance * axes;
    const Mat3 rotation = turnedTo(stretched * scale.cwiseInverse().asDiagonal(), covariance * scale.asDiagonal());
    const double restraint = scaleRestraint * patch.spread.trace() + 1e-12 * patch.mass;
    for (int axis = 0; axis < 3; ++axis) {
        const double best = (rotation.col(axis).dot(covariance.col(axis)) + restraint) /
                            (axes.col(axis).dot(patch.spread * axes.col(axis)) + restraint);
        scale[axis] = joints_.rigid ? 1 : std::max(best, smallestScale);
    }
    Affine result(rotation * scale.asDiagonal() * axes.transpose());
    result.translation() = target.centre - result.linear() * patch.centre;
    return result;
}

void JointSolver::start(Matrix& moves, int first) const {
    parallelFor(joints_.size() - first, [&](int offset) {
        const int joint = first + offset;
        const Patch& patch = patches_[joint];
        const Matrix pull = (1 + independence) * own_.middleRows(4 * joint, 4);
        for (int pose = 0; pose < moves.cols() / 3; ++pose) {
            Affine move = Affine::Identity();
            if (patch.mass > 0) {
                const Target target = targetOf(patch, pull, pose);
                move =
                    improved(Affine(nearestRotation(target.covariance)), patch, target, joints_.binds[joint].linear());
            }
            setMove(moves, joint, pose, move);
        }
    });
}

void JointSolver::sweep(Matrix& moves, int times) const {
    constexpr double overRelaxation = 1.65;
    Matrix pull;
    for (int time = 0; time < times; ++time) {
        for (int joint = joints_.given; joint < joints_.size(); ++joint) {
            const Patch& patch = patches_[joint];
            if (patch.mass == 0) continue;
            const bool alone = couplings_[joint].size() == 1;
            pullOn(joint, moves, alone || time + 1 == times ? 1 : overRelaxation, pull);
            const Mat3 axes = joints_.binds[joint].linear();
            for (int pose = 0; pose < moves.cols() / 3; ++pose) {
                setMove(moves, joint, pose,
                        improved(moveAt(moves, joint, pose), patch, targetOf(patch, pull, pose), axes));
            }
        }
    }
}

void JointSolver::rebind(Matrix& moves, FitJoints& joints) const {
    Matrix pull;
    for (int joint = joints_.given; joint < joints_.size(); ++joint) {
        const Patch& patch = patches_[joint];
        if (patch.mass == 0) continue;
        joints.binds[joint].translation() = patch.centre;
        if (joints_.rigid) continue;

        // With each move written as a rotation R of the stretch U S Uᵀ, the objective is a sum over U's columns.
        pullOn(joint, moves, 1, pull);
        const Mat3 axes = joints_.binds[joint].linear();
        std::array<Mat3, 3> costs{Mat3::Zero(), Mat3::Zero(), Mat3::Zero()};
        std::vector<std::pair<Mat3, Vec3>> factors;
        for (int pose = 0; pose < moves.cols() / 3; ++pose) {
            const Mat3 stretched = moveAt(moves, joint, pose).linear() * axes;
            const Vec3 scale = stretched.colwise().norm();
            const Mat3 rotation = stretched * scale.cwiseInverse().asDiagonal() * axes.transpose();
            const Mat3 z = rotation.transpose() * targetOf(patch, pull, pose).covariance;
            for (int i = 0; i < 3; ++i) costs[i] += scale[i] * (scale[i] * patch.spread - z - z.transpose());
            factors.emplace_back(rotation, scale);
        }
        const Mat3 aligned = alignedAxes(axes, costs);
        joints.binds[joint].linear() = aligned;
        for (int pose = 0; pose < count(factors); ++pose) {
            Affine move = moveAt(moves, joint, pose);
            const Vec3 centre = move * patch.centre;
            move.linear() = factors[pose].first * aligned * factors[pose].second.asDiagonal() * aligned.transpose();
            move.translation() = centre - move.linear() * patch.centre;
            setMove(moves, joint, pose, move);
        }
    }
}

}  // namespace supple
