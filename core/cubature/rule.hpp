#pragma once

#include <functional>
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

void setModuli(ModuliBlock& moduli, int lane, const Material& material, double volume);

/// A rule in the form that the kernels read.
std::vector<PointBlock> makePointBlocks(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                                        const CubatureRule& rule);

/// Likewise for functions whose gradients at some points are given as by `Basis::gradients`. Those are asked for in
/// parallel.
std::vector<PointBlock> makePointBlocks(const MaterialGrid& grid, const CubatureRule& rule,
                                        const std::function<Matrix(const std::vector<GridPoint>&)>& gradientsAt);

}  // namespace supple
