#pragma once

#include "core/model/model.hpp"
#include "core/scene/environment.hpp"
#include "core/solver/tie.hpp"

namespace supple {

/// A body, as it now lies.
struct Lying {
    const Model& model;
    const Coefficients& position;
};

/// How things lay when an attachment took hold. It is in rest space, and so outlasts the models.
struct Bond {
    std::vector<Vec3> points;  ///< Samples of the zone,
    Eigen::VectorXd shares;    ///< and the share of it that each stands for.
    /// For each: its place in a collider's axes or in a bone's rest space; or else the target's nearest material,
    std::vector<Vec3> places;
    std::vector<Vec3> offsets;  ///< and the way on from there.
    int bone = -1;

    /// Throws InputError if the zone meets no material.
    Bond(const Model& model, const Zone& where);
    void holdTo(const Lying& own, const Pose& collider);
    /// `boneName` may be empty. A released bone moves with its flesh, which is then held instead.
    void holdTo(const Lying& own, const Lying& target, const std::string& boneName);

    /// `target` is null for a collider. The caller fills in the indices.
    [[nodiscard]] Tie tie(const Attachment& attachment, const Model& model, const Model* target) const;
};

}  // namespace supple
