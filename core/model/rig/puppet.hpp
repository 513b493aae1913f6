#pragma once

#include "core/model/rig/bone_map.hpp"

namespace supple {

/// The bones of a rig that a motion drives, as a skeleton of fixed lengths.
struct Puppet {
    struct Bone {
        int joint = 0;
        int captured = 0;
        int above = -1;  ///< Comes earlier. For a humanoid it is the part above, however the rig's nodes are nested.
        std::string part;
        Vec3 bind = Vec3::Zero();
    };
    struct Posture {
        Vec3 shift = Vec3::Zero();              ///< Of the bones that have none above them.
        std::vector<Eigen::Quaterniond> turns;  ///< Of each bone from its bind pose, in the rig's axes.
    };

    std::vector<Bone> bones;

    Puppet(const Rig& rig, const BoneMap& map);
    /// The bone that is that part, or -1.
    [[nodiscard]] int find(const std::string& part) const;
    [[nodiscard]] Vec3 position(const Posture& posture, int bone) const;
};

}  // namespace supple
