#pragma once

#include <vector>

#include "core/fem/basis.hpp"

namespace supple {

/// A basis's matrices at rest, integrated voxel by voxel.
struct RestMatrices {
    Matrix mass;       ///< ∫ ρ b bᵀ
    Matrix stiffness;  ///< Rows and columns run over the functions, and within each over x, y and z.
};

/// Integrates over the listed voxels. Rigid ones add no stiffness.
RestMatrices integrate(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                       std::vector<int> voxels);

}  // namespace supple
