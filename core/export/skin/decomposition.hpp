#pragma once

#include <functional>
#include <vector>

#include "core/base/progress.hpp"
#include "core/export/settings.hpp"
#include "core/export/skin/skin_terms.hpp"

namespace supple {

/// The motion of some points, to be played by joints.
struct SkinProblem {
    std::vector<Vec3> rest;
    int keys = 0;
    std::function<std::vector<Vec3>(int key)> pose;  ///< Called from several threads at once.
    std::vector<Vec3> seeds;                         ///< Where the first joints go, in rest space. May be empty.

    /// A rig's own joints, if there are any: their binds, their moves at each key, and each point's weights.
    std::vector<Pose> givenBinds;
    std::vector<std::vector<Affine>> givenMoves;
    std::vector<JointWeights> givenWeights;
};

struct Decomposition {
    std::vector<Pose> binds;                 ///< The given joints come first.
    std::vector<JointWeights> weights;       ///< For each point.
    std::vector<std::vector<Affine>> moves;  ///< From rest space to the world, for each key and joint.
    double aim = 0;                          ///< m: the error at which the fit stops adding joints.
};

/// Adds joints until the worst error is well within the tolerance, and small beside the deformation itself, or until
/// the budget is spent. The move of an added joint, times its bind, has no shear.
Decomposition decompose(const SkinProblem& problem, const SkinOptions& options, const Progress& progress = {});

}  // namespace supple
