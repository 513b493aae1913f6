#pragma once

#include <algorithm>
#include <functional>
#include <numbers>

#include "core/geometry/tessellate.hpp"
#include "core/scene/body_spec.hpp"
#include "core/scene/rig.hpp"
#include "core/scene/rig_spec.hpp"

// An arm along x, 0.9 m long and 0.16 m thick, with three bones that turn about z.
namespace supple::test {

struct ArmPose {
    Vec3 shift = Vec3::Zero();
    Vec3 angles = Vec3::Zero();  ///< Of the shoulder, the elbow and the wrist.
};

inline Vec3 armJoint(int joint) {
    return {0.05 + 0.3 * joint, 0, 0};
}

inline Vec3 armWeights(const Vec3& point) {
    const auto past = [&](int joint) { return std::clamp(0.5 + (point.x() - armJoint(joint).x()) / 0.2, 0.0, 1.0); };
    return {1 - past(1), past(1) - past(2), past(2)};
}

/// Plain skinning, worked out without the code under test.
inline Vec3 skinnedArm(const ArmPose& pose, const Vec3& point) {
    Pose motion(Eigen::Translation3d(pose.shift));
    Vec3 sum = Vec3::Zero();
    for (int joint = 0; joint < 3; ++joint) {
        motion = motion * Eigen::Translation3d(armJoint(joint)) * Eigen::AngleAxisd(pose.angles[joint], Vec3::UnitZ()) *
                 Eigen::Translation3d(-armJoint(joint));
        sum += armWeights(point)[joint] * (motion * point);
    }
    return sum;
}

/// A cycle of half a second, in which the elbow folds to a right angle.
inline ArmPose wave(double time) {
    const double phase = 4 * std::numbers::pi * time;
    return {{0, 0.05 * std::sin(phase), 0},
            {0.2 * std::sin(phase), 0.8 - 0.8 * std::cos(phase), 0.3 * std::sin(phase)}};
}

/// Its clip has `poseAt` at 60 keys a second.
inline std::shared_ptr<const Rig> armRig(const std::function<ArmPose(double)>& poseAt = wave, int lastKey = 30) {
    Rig rig{.surface = std::make_shared<const Surface>(tessellate(Box{{0, -0.08, -0.08}, {0.9, 0.08, 0.08}}, 0.1))};
    for (const Vec3& position : rig.surface->mesh.positions) {
        const Vec3f weights = armWeights(position).cast<float>();
        rig.weights.add({{0, weights[0]}, {1, weights[1]}, {2, weights[2]}});
    }
    Clip clip{"Armature|wave", lastKey / 60.0, std::vector<NodeTrack>(3)};
    for (const char* name : {"shoulder", "elbow", "wrist"}) {
        const int joint = count(rig.joints);
        rig.nodes.push_back({joint - 1, {joint == 0 ? armJoint(0) : Vec3(0.3, 0, 0)}});
        rig.joints.push_back({name, joint - 1, joint, Affine(Eigen::Translation3d(armJoint(joint)))});
        NodeTrack& track = clip.tracks[joint];
        for (int key = 0; key <= lastKey; ++key) {
            const ArmPose pose = poseAt(key / 60.0);
            track.rotation.times.push_back(key / 60.0);
            track.rotation.values.emplace_back(Eigen::AngleAxisd(pose.angles[joint], Vec3::UnitZ()));
            track.translation.times.push_back(key / 60.0);
            track.translation.values.emplace_back(rig.nodes[joint].stored.translation +
                                                  (joint == 0 ? 1 : 0) * pose.shift);
        }
    }
    rig.clips.push_back(std::move(clip));
    return std::make_shared<const Rig>(std::move(rig));
}

inline BodySpec arm(double young, const RigSpec& spec = {}, const std::shared_ptr<const Rig>& rig = armRig()) {
    return {.name = "arm",
            .design = {.shape = {MeshShape{.path = "/arm.glb", .surface = rig->surface, .rig = rig}},
                       .material = {.young = young},
                       .model = {.quality = Quality::Draft, .frameCount = 6},
                       .rig = spec},
            .settings = {.damping = {.stiffness = 0.01}}};
}

}  // namespace supple::test
