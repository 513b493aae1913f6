#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/base/progress.hpp"
#include "core/numerics/sparse.hpp"
#include "core/voxel/grid.hpp"

namespace supple {

class DirectSolver;

/// Solves with a symmetric positive definite matrix over a grid's nodes, for many right-hand sides at once. They are
/// the columns of a matrix, a multiple of eight, with `block` rows for each node. Held nodes stay at zero.
class Multigrid {
public:
    /// `matrix` has the pattern of `nodePattern`.
    Multigrid(const MaterialGrid& grid, SparseMatrix matrix, std::vector<bool> held);
    ~Multigrid();

    /// False if the matrix turned out indefinite.
    [[nodiscard]] bool valid() const;
    /// out = A x, with zeros at the held nodes.
    void apply(const Matrix& x, Matrix& out) const;
    /// One symmetric V-cycle: an approximate solution that is linear in `right`.
    void cycle(const Matrix& right, Matrix& x);
    /// Conjugate gradients around the cycle, until each column's error in the energy norm is about `tolerance` of its
    /// solution. A column that meets negative curvature stops where it is. `addTerm(x, out)` may add to the matrix a
    /// symmetric term that the cycle does not know of.
    Matrix solve(Matrix right, double tolerance, const Progress& progress = {},
                 const std::function<void(const Matrix&, Matrix&)>& addTerm = {});

private:
    struct Level;
    void cycle(int depth, const Matrix& right, Matrix& x);

    std::vector<Level> levels_;
    std::unique_ptr<DirectSolver> coarsest_;
};

}  // namespace supple
