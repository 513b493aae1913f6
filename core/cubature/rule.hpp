#pragma once

#include <vector>

#include "core/cubature/point_block.hpp"
#include "core/fem/basis.hpp"

namespace supple {

/// Where elastic energy is sampled, and the volume that each sample stands for.
struct CubatureRule {
    std::vector<GridPoint> points;
    std::vector<double> volumes;  ///< m³, positive.
};

/// Every quadrature point of the listed voxels: exact, and slow.
CubatureRule voxelRule(const Quadrature& quadrature, const std::vector<int>& voxels);

/// A rule in the form that the kernels read.
std::vector<PointBlock> makePointBlocks(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                                        const CubatureRule& rule);

}  // namespace supple
