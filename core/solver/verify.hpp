#pragma once

#include <string>
#include <vector>

#include "core/base/progress.hpp"
#include "core/model/model.hpp"

namespace supple {

/// One static case, solved with a model's few unknowns and again with three for every node of its grid.
struct Verification {
    std::string failure;     ///< Empty if both solves converged.
    Coefficients reduced;    ///< The model's equilibrium.
    std::vector<Vec3> full;  ///< The grid's equilibrium: each node's world position.
    Eigen::VectorXf errors;  ///< m: the distance between the two at each node.
    int fullUnknowns = 0;
    double relativeError = 0;        ///< Root mean square by mass of the difference, over that of the displacement.
    double largestError = 0;         ///< m, over the visible surface.
    double largestDisplacement = 0;  ///< m, likewise.
    Vec3 worstPoint = Vec3::Zero();  ///< Where the largest error is, in rest space.
};

/// Compares the two under gravity and the design's loads, without contact. A body with no pins is solved at small
/// strain: held by its own inertia if it has loads, and otherwise standing on its lowest part. With neither gravity nor
/// loads there is no case, and InputError says so.
Verification verify(const std::shared_ptr<const Model>& model, const BodySettings& settings, const Pose& placement,
                    const Vec3& gravity, const Progress& progress = {});

}  // namespace supple
