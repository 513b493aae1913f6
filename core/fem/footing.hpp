#pragma once

#include <vector>

#include "core/fem/quadrature.hpp"

namespace supple {

/// A way in which a free body can rest on a floor.
struct Footing {
    Vec3 up = Vec3::UnitY();  ///< In rest space.
    Eigen::VectorXd shares;   ///< Of the floor's force, at each node. They sum to one.
};

/// Each broad side of a body, and what it tips onto when it is set down with y up, unless one of them bears it just so
/// or it would roll. `surface` has points all over it.
std::vector<Footing> footingsOf(const MaterialGrid& grid, const Quadrature& quadrature,
                                const std::vector<GridPoint>& surface);

}  // namespace supple
