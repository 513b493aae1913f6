#include "core/model/rig/alignment.hpp"

#include <algorithm>
#include <cmath>

#include "core/model/rig/humanoid.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

constexpr int sampledFrames = 100;

/// Of the 24 turns of a cube, the one that does most for Σ to · turn from, given Σ to fromᵀ.
Mat3 bestQuarterTurns(const Mat3& covariance) {
    Mat3 best = Mat3::Identity();
    for (int choice = 0; choice < 36; ++choice) {
        const auto direction = [](int index) -> Vec3 { return (index < 3 ? 1 : -1) * Vec3::Unit(index % 3); };
        const Vec3 x = direction(choice / 6);
        const Vec3 y = direction(choice % 6);
        const Mat3 turn = (Mat3() << x, y, x.cross(y)).finished();
        if (x.dot(y) == 0 && (turn - best).cwiseProduct(covariance).sum() > 0) best = turn;
    }
    return best;
}

Vec3 nearestAxis(const Vec3& direction) {
    int axis = 0;
    direction.cwiseAbs().maxCoeff(&axis);
    return std::copysign(1.0, direction[axis]) * Vec3::Unit(axis);
}

/// From the bone above it: in the rig, and in a captured pose.
std::pair<Vec3, Vec3> segmentsTo(const Puppet& puppet, const Puppet::Bone& bone, const std::vector<Pose>& pose) {
    const Puppet::Bone& above = puppet.bones[bone.above];
    return {bone.bind - above.bind, pose[bone.captured].translation() - pose[above.captured].translation()};
}

/// Of the bones' directions, in shares of their whole length. Limbs count `limbWeight` times.
Mat3 covarianceOf(const Puppet& puppet, const std::vector<Pose>& pose, double limbWeight = 1) {
    Mat3 sum = Mat3::Zero();
    double length = 0;
    for (const Puppet::Bone& bone : puppet.bones) {
        if (bone.above < 0) continue;
        const auto [own, captured] = segmentsTo(puppet, bone, pose);
        if (captured.isZero(0)) continue;
        const double weight = isLimbPart(puppet.bones[bone.above].part) ? limbWeight : 1;
        sum += weight * own * captured.normalized().transpose();
        length += weight * own.norm();
    }
    return length > 0 ? Mat3(sum / length) : sum;
}

/// The frame, or -1 for the rest pose.
int chooseReference(const Capture& capture, const Puppet& puppet) {
    constexpr double restPreference = 0.12;  // Of the mean cosine between the two's bones.
    const auto likeness = [&](int frame) {
        const Mat3 covariance = covarianceOf(puppet, capturedPose(capture, frame));
        return nearestRotation(covariance).cwiseProduct(covariance).sum();
    };
    int best = -1;
    double most = likeness(-1) + restPreference;
    for (int frame = 0; frame < capture.frames(); frame += 1 + capture.frames() / sampledFrames) {
        if (const double found = likeness(frame); found > most + 1e-9) std::tie(best, most) = std::pair(frame, found);
    }
    return best;
}

/// That of the legs, which set the stride, or else of all the bones.
double scaleBetween(const Puppet& puppet, const std::vector<Pose>& pose) {
    Eigen::Vector2d all = Eigen::Vector2d::Zero();
    Eigen::Vector2d legs = Eigen::Vector2d::Zero();
    for (const Puppet::Bone& bone : puppet.bones) {
        if (bone.above < 0) continue;
        const auto [own, captured] = segmentsTo(puppet, bone, pose);
        all += Eigen::Vector2d(own.norm(), captured.norm());
        if (puppet.bones[bone.above].part.ends_with(" leg")) legs += Eigen::Vector2d(own.norm(), captured.norm());
    }
    if (legs.minCoeff() > 0) all = legs;
    return all.minCoeff() > 0 ? all[0] / all[1] : 1;
}

/// Where the trunk mostly points. `trunk` is its direction in the reference pose.
Vec3 usualUp(const Capture& capture, int hips, const std::vector<Pose>& reference, const Vec3& trunk) {
    Vec3 sum = Vec3::Zero();
    for (int frame = 0; frame < capture.frames(); frame += 1 + capture.frames() / sampledFrames)
        sum += capturedPose(capture, frame)[hips].linear() * (reference[hips].linear().transpose() * trunk);
    return nearestAxis(sum);
}

/// The bone whose place shows where one points, or -1.
int aimedAt(const Puppet& puppet, int index) {
    const std::string& part = puppet.bones[index].part;
    if (!part.empty() && !isLimbPart(part)) return -1;
    if (part.ends_with("hand")) return puppet.find(part.substr(0, part.find(' ')) + " middle 1");
    const auto follows = [&](const Puppet::Bone& bone) {
        return bone.above == index && bone.part.empty() == part.empty();
    };
    if (std::ranges::count_if(puppet.bones, follows) != 1) return -1;
    return static_cast<int>(std::ranges::find_if(puppet.bones, follows) - puppet.bones.begin());
}

}  // namespace

Eigen::Quaterniond swingBetween(const Vec3& from, const Vec3& to) {
    const Vec3 axis = from.normalized().cross(to.normalized());
    if (axis.norm() < 1e-9) return Eigen::Quaterniond::Identity();
    return Eigen::Quaterniond(
        Eigen::AngleAxisd(std::atan2(axis.norm(), from.normalized().dot(to.normalized())), axis.normalized()));
}

Alignment::Alignment(const Capture& capture, const Puppet& puppet, const Rig& rig, BoneMap::Kinship kinship) {
    constexpr double slight = 1e-3;
    constexpr double limbWeight = 0.02;
    constexpr double nearlySquare = 2.8;  // The trace of a turn of 26°.
    const int frame = kinship == BoneMap::Kinship::Strangers ? chooseReference(capture, puppet) : -1;
    reference = capturedPose(capture, frame);
    scale = scaleBetween(puppet, reference);
    // Where the bones leave it open, up stays up and the rest as it is.
    const Mat3 usual = slight * (Mat3::Identity() + 3 * rig.up * capture.up.value_or(Vec3::UnitY()).transpose());
    if (kinship != BoneMap::Kinship::Strangers) {
        axes = bestQuarterTurns(usual);
        for (const Puppet::Bone& bone : puppet.bones)
            offsets.emplace_back(Stance::of(rig.joints[bone.joint].bind).rotation.inverse());
        return;
    }

    axes = bestQuarterTurns(covarianceOf(puppet, reference) + usual);
    Mat3 trunkAim = Mat3::Identity();
    if (const int hips = puppet.find("hips"); hips >= 0) {
        Mat3 fit = nearestRotation(covarianceOf(puppet, reference, limbWeight) + slight * axes);
        if (frame < 0 && fit.cwiseProduct(axes).sum() > nearlySquare) fit = axes;
        const Vec3 trunk = fit.transpose() * rig.up;
        const bool upright = frame < 0 && nearestAxis(trunk) == Vec3::UnitY();
        const int joint = puppet.bones[hips].captured;
        const Vec3 up = capture.up.value_or(upright ? Vec3::UnitY() : usualUp(capture, joint, reference, trunk));
        // It faces as the rig does at rest, or else in its first frame.
        const Mat3 start =
            frame < 0 && nearestAxis(trunk) == up
                ? fit
                : Mat3(fit * reference[joint].linear() * capturedPose(capture, 0)[joint].linear().transpose());
        axes = bestQuarterTurns(start + 10 * rig.up * up.transpose());
        trunkAim = axes * fit.transpose();
    }

    // An aim turns a bone from the bind pose to the reference. One that points at no other turns as the one above does.
    std::vector<Mat3> aims;
    for (const Puppet::Bone& bone : puppet.bones) {
        Mat3 aim = bone.above < 0 ? trunkAim : aims[bone.above];
        if (const int next = aimedAt(puppet, count(aims)); next >= 0) {
            const auto [own, captured] = segmentsTo(puppet, puppet.bones[next], reference);
            aim = swingBetween(aim * own, axes * captured) * aim;
        }
        aims.push_back(aim);
        offsets.emplace_back((axes * reference[bone.captured].linear()).transpose() * aim);
    }
}

}  // namespace supple
