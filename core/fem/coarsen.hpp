#pragma once

#include "core/numerics/sparse.hpp"
#include "core/voxel/grid.hpp"

namespace supple {

struct CoarseGrid {
    MaterialGrid grid;           ///< Its planes, cells and nodes; it carries no material.
    SparseMatrix interpolation;  ///< For each fine node, the weights of the coarse nodes.
};

/// The grid on every second plane. Material that is not connected within a coarse cell stays in separate voxels, so a
/// coarse field can still move close limbs apart.
CoarseGrid coarsen(const MaterialGrid& fine);

}  // namespace supple
