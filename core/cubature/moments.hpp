#pragma once

#include <vector>

#include "core/cubature/rule.hpp"

namespace supple {

/// Adds to `rule` a few of the quadrature points of `voxels`, one for each monomial at most, weighted so that they
/// integrate Young's modulus times any polynomial up to `degree` exactly. The weights are positive.
void addMomentRule(CubatureRule& rule, const MaterialGrid& grid, const Quadrature& quadrature,
                   const std::vector<int>& voxels, int degree);

}  // namespace supple
