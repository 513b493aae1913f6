#pragma once

#include <string>
#include <vector>

#include "core/export/skin/skin_terms.hpp"

namespace supple {

/// A joint and its keys, which are in its parent's space and hold only what single precision does.
struct BakedJoint {
    std::string name;
    int parent = -1;  ///< Parents come before their children.
    Pose bind = Pose::Identity();
    std::vector<float> times;  ///< s from the start of the animation; never empty.
    std::vector<Stance> keys;

    /// As glTF's linear interpolation has it.
    [[nodiscard]] Stance at(double time) const;
    /// Adds a key, with its rotation on the same side as the last one's.
    void addKey(float time, const Affine& local);
    /// Drops the keys without which no point within `reach` of the joint moves by more than `tolerance`. Those at
    /// the `fixed` times stay.
    void thin(double reach, double tolerance, const std::vector<float>& fixed = {});
};

/// An ordinary skinned animation of one surface.
struct BakedSkin {
    std::vector<BakedJoint> joints;
    int rigJoints = 0;                  ///< How many of them, the first, are a rig's own.
    std::vector<JointWeights> weights;  ///< For each vertex.
    std::vector<Morph> morphs;
    std::vector<float> morphTimes;              ///< Empty unless they are animated.
    std::vector<std::vector<float>> morphKeys;  ///< What is added to each stored weight.

    /// A surface's vertices with the morph targets, as an engine would find them before it skins them.
    [[nodiscard]] std::vector<Vec3> morphedAt(std::vector<Vec3> rest, double time) const;
    /// Each joint's transform from rest space to the world, as an engine would find it.
    [[nodiscard]] std::vector<Affine> movesAt(double time) const;
};

}  // namespace supple
