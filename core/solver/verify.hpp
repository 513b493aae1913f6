#pragma once

#include <string>
#include <vector>

#include "core/base/progress.hpp"
#include "core/solver/solver.hpp"

namespace supple {

/// One static case, solved with a model's few unknowns and again with three for every node of its grid.
struct Verification {
    std::string failure;     ///< Empty if both solves converged.
    Coefficients reduced;    ///< The model's equilibrium,
    Dimples dent;            ///< and the dent beyond it.
    bool actuated = false;   ///< Whether muscles or pressure were part of the case.
    bool touched = false;    ///< Likewise for the forces of contacts and attachments.
    std::vector<Vec3> full;  ///< The grid's equilibrium: each node's world position.
    Eigen::VectorXf errors;  ///< m: the distance between the two at each node.
    int fullUnknowns = 0;
    double relativeError = 0;        ///< Root mean square by mass of the difference, over that of the displacement.
    double largestError = 0;         ///< m, over the visible surface.
    double largestDisplacement = 0;  ///< m, likewise.
    Vec3 worstPoint = Vec3::Zero();  ///< Where the largest error is, in rest space.
};

/// What acts on a body besides gravity and contact.
struct Exertions {
    struct Tug {
        Zone where;
        Wrench wrench;  ///< In world axes, about the middle of the zone.
    };
    std::optional<Drives> drives;  ///< By default, those of the model's design.
    double time = 0;
    std::vector<Tug> tugs;
};

/// Compares the two under gravity, `exertions` and the forces of `touches`, which stay as they are. A body with
/// no pins is solved at small strain, and held by its own inertia; if no other force acts on it, it stands on its
/// lowest part. If its muscles or pressure are at work, it floats under those alone, at any strain.
/// With no force at all there is no case, and InputError says so.
Verification verify(const std::shared_ptr<const Model>& model, const BodySettings& settings, const Pose& placement,
                    const Vec3& gravity, const Progress& progress = {}, std::vector<Touch> touches = {},
                    const Exertions& exertions = {});

/// Where a body lies as a whole. One with pins is at its `placement`.
Pose overallPose(const Model& model, const Coefficients& position, const Pose& placement);

std::vector<Touch> touchesOn(int body, std::vector<Touch> touches);

}  // namespace supple
