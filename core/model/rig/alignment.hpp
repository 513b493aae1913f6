#pragma once

#include "core/model/rig/puppet.hpp"

namespace supple {

/// How a motion's skeleton corresponds to a puppet, whatever their axes, sizes and rest poses.
struct Alignment {
    Alignment(const Capture& capture, const Puppet& puppet, const Rig& rig, BoneMap::Kinship kinship);

    /// The motion's rest pose, or if that is no pose of this body, its frame that is most like the bind pose.
    std::vector<Pose> reference;
    Mat3 axes = Mat3::Identity();  ///< These two lead from the motion's space to the rig's.
    double scale = 1;
    /// For each bone. Its turn from the bind pose is axes × its joint's rotation × this.
    std::vector<Mat3> offsets;
};

/// The least rotation between two directions.
Eigen::Quaterniond swingBetween(const Vec3& from, const Vec3& to);

}  // namespace supple
