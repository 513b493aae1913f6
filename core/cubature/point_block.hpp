#pragma once

#include <vector>

#include "core/material/response.hpp"
#include "core/numerics/tile_matrix.hpp"

namespace supple {

/// In a tile matrix, a tile holds eight functions: first their x rows, then y, then z.
constexpr int tileRow(int function, int axis) {
    return function / laneCount * tileSize + axis * laneCount + function % laneCount;
}

/// Eight cubature points that lie close together, and the basis functions that are alive at any of them.
struct PointBlock {
    ModuliBlock moduli;
    std::array<int, laneCount> voxels{};
    std::vector<int> functions;    ///< Ascending.
    std::vector<Lanes> gradients;  ///< For each of those functions, its derivatives along x, y and z.

    /// F = Q ∇b, for a row-major Q with `columns` columns.
    void deformation(const double* q, int columns, TensorBlock& f) const;
    /// Adds P ∇bᵀ to `sums`, which is laid out like Q and keeps the points apart.
    void addForces(const TensorBlock& stress, Lanes* sums, int columns) const;
    /// Adds ∇bᵀ C ∇b. `scratch` has room for three times as many entries as Q has columns.
    void addStiffness(const TangentBlock& tangent, TileMatrix& matrix, Lanes* scratch) const;
};

/// Adds the total of each entry of `sums` to `totals`, and clears it.
void drainLanes(Lanes* sums, double* totals, int size);

}  // namespace supple
