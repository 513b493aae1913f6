#pragma once

#include <cstdint>

#include "core/scene/rig.hpp"
#include "core/scene/rig_spec.hpp"

namespace supple {

/// Which joint of a motion drives each bone of a rig.
struct BoneMap {
    enum class Kinship : std::uint8_t {
        Strangers,
        SameAxes,      ///< The two have the same names and joint axes, and other proportions.
        SameSkeleton,  ///< They differ at most in scale.
    };

    std::vector<int> drivers;        ///< For each bone, or -1.
    std::vector<std::string> parts;  ///< For each bone, as from `humanParts`; all empty unless both are humanoids.
    Kinship kinship = Kinship::Strangers;
};

/// Humanoids match by their parts, and other bones by name, whatever its case and any prefix that ends in a colon.
/// Throws InputError if one of the `corrections` names something that is not there.
BoneMap mapBones(const Capture& capture, const Rig& rig, const std::map<std::string, std::string>& corrections = {});

/// Where each captured joint is in a frame, or at rest for frame -1.
std::vector<Pose> capturedPose(const Capture& capture, int frame);

}  // namespace supple
