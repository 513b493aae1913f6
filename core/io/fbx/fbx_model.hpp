#pragma once

#include "core/io/fbx/fbx_records.hpp"
#include "core/scene/rig.hpp"

namespace supple {

/// The properties of an object, over the defaults that the file gives its kind.
struct FbxProperties {
    const FbxRecord& own;
    const FbxRecord& defaults;

    [[nodiscard]] double number(std::string_view name, double fallback = 0) const;
    [[nodiscard]] Vec3 vector(std::string_view name, double fallback = 0) const;
};

/// How a model lies in its parent. Its own space has its origin at its pivot, which is where a bone's joint is.
struct FbxModel {
    /// What can be animated: translation, Euler angles in degrees, and scale.
    using Channels = std::array<Vec3, 3>;

    explicit FbxModel(const FbxProperties& properties);

    Channels stored;
    Vec3 pivot;
    Affine geometric;        ///< From its geometry to the space that the file gives it.
    bool undoesParentScale;  ///< As Maya's joints do.

    [[nodiscard]] Affine local(const Channels& channels, const Vec3& parentPivot, const Vec3& parentScale) const;

private:
    int order_ = 0;
    Mat3 before_ = Mat3::Identity();
    Mat3 after_ = Mat3::Identity();
    Vec3 rotationOffset_;
    Vec3 scalingOffset_;
    Vec3 scalingPivot_;
};

}  // namespace supple
