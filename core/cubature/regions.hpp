#pragma once

#include <vector>

#include "core/cubature/rule.hpp"

namespace supple {

/// Each frame's weight at every grid node.
using WeightFields = std::vector<const Eigen::VectorXf*>;

/// Groups voxels that the same frames reach, and halves the group that linear weights fit worst until all fit well
/// (Gilles, Faure, Bousquet and Pai, section 1.4).
std::vector<std::vector<int>> findRegions(const MaterialGrid& grid, const WeightFields& weights,
                                          const std::vector<int>& voxels);

/// Integrates each of those regions by its 35 moments up to degree four: with linear weights and affine frames, that
/// is the degree of St Venant-Kirchhoff's energy.
CubatureRule regionRule(const MaterialGrid& grid, const Quadrature& quadrature, const WeightFields& weights,
                        const std::vector<int>& voxels);

}  // namespace supple
