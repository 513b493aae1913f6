#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/opaque.hpp"
#include "core/base/vector.hpp"

namespace supple {

/// Motion capture, in its file's axes and units.
struct Capture {
    /// Parents come before their children.
    struct Joint {
        std::string name;
        int parent = -1;
        Vec3 offset = Vec3::Zero();                                    ///< From its parent, at rest,
        Eigen::Quaterniond rotation = Eigen::Quaterniond::Identity();  ///< and likewise.
        std::string role;                                              ///< As in Rig.
        bool operator==(const Joint&) const = default;
    };

    std::vector<Joint> joints;
    double frameTime = 0;  ///< s
    /// Frame by frame, each joint's place in its parent.
    std::vector<Vec3> translations;
    std::vector<Eigen::Quaterniond> rotations;
    std::optional<Vec3> up;  ///< A BVH file does not say.

    [[nodiscard]] int frames() const { return count(rotations) / count(joints); }
    bool operator==(const Capture&) const = default;
};

/// How a mesh's skeleton drives its body.
struct RigSpec {
    std::string clip;                  ///< Of the mesh, or of the motion's file. Empty for the first.
    std::filesystem::path motionPath;  ///< Absolute. If given, `motion` is its content.
    Opaque<Capture> motion;
    /// Corrections: for a bone, the joint of the motion that drives it, or nothing for none.
    std::map<std::string, std::string> boneMap;
    double speed = 1;
    double start = 0;          ///< s: where in the clip time 0 is.
    std::optional<bool> loop;  ///< If absent, a clip loops if it ends much as it begins.
    bool seamless = false;     ///< Whether a cycle is fitted to whole steps, and the flesh is made to repeat with it.
    double preRoll = 1;        ///< s
    std::vector<std::string> released;  ///< Joints that are left to physics, with all that hangs from them.
    bool releaseSprings = false;        ///< Whether those that the file marks as springy are too.
    double boneThickness = 0.4;         ///< The share of a limb's thickness that keeps to the skinning.
    bool operator==(const RigSpec&) const = default;
};

}  // namespace supple
