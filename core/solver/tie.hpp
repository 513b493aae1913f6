#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/geometry/primitives.hpp"
#include "core/numerics/dense.hpp"

namespace supple {

/// An attachment as the solver needs it. Some moments of position over a zone must equal those of the places that the
/// target gives it. The first moment is the mean, and their weights are orthonormal.
struct Tie {
    int body = 0;
    Matrix rows;  ///< Each moment is Q times one of these.
    int otherBody = -1;
    Matrix otherRows;
    int collider = -1;
    std::vector<Vec3> anchors;        ///< The moments in the collider's own axes.
    std::optional<double> stiffness;  ///< N/m
    Zone where;                       ///< Material in it, or near it, does not collide with the target.
};

/// One for each attachment of the scene, and null for those that hold nothing now.
using Ties = std::vector<std::shared_ptr<const Tie>>;

}  // namespace supple
