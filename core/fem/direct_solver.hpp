#pragma once

#include <vector>

#include "core/numerics/sparse.hpp"
#include "core/numerics/tile_matrix.hpp"
#include "core/voxel/grid.hpp"

namespace supple {

/// The Cholesky factor of a matrix over a small or slender grid, in bands across its longest axis.
class DirectSolver {
public:
    /// Whether the factor would have at most `entries` entries, and take at most a few hundred operations for each.
    static bool affordable(const MaterialGrid& grid, int block, double entries);

    /// `held` nodes are left out, and their part of a solution is zero.
    DirectSolver(const MaterialGrid& grid, const SparseMatrix& matrix, const std::vector<bool>& held);

    /// False if the matrix turned out indefinite.
    [[nodiscard]] bool valid() const { return valid_; }
    void solve(const Matrix& right, Matrix& x) const;

private:
    void fill(const SparseMatrix& matrix, double regularisation);

    int block_;
    std::vector<int> rows_;  ///< Each node's first row in the factor, or -1.
    TileMatrix factor_;
    bool valid_ = false;
};

}  // namespace supple
