#pragma once

#include "core/cubature/fit.hpp"

namespace supple {

/// A function that lives on a small patch, as under a small load or on a crumb of a scan, may have no point of a rule.
/// Nothing would then hold it. This adds points among `voxels` until no motion is far too soft.
CubatureRule repairCubature(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                            Training training, const Matrix& stiffness, const std::vector<int>& voxels,
                            CubatureRule rule, const Progress& progress);

}  // namespace supple
