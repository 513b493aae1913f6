#pragma once

#include <array>
#include <memory>
#include <vector>

#include "core/fem/quadrature.hpp"
#include "core/numerics/lanes.hpp"
#include "core/numerics/sparse.hpp"

namespace supple {

/// Some scalar functions on a grid: either local ones, or global ones with incompatible modes.
struct FunctionSet {
    int size = 0;
    SparseMatrix local;  ///< A row for each node, or empty.
    Matrix global;       ///< A row for each node, or empty.
    Matrix inner;        ///< With `global`: a row for each axis of each voxel.
};

/// The scalar functions b(X) of a model. Copies share their sets, so adding one is cheap.
class Basis {
public:
    void append(FunctionSet set);

    /// Keeps the values at each node side by side, if that takes little memory. Contacts then find theirs sooner.
    void tabulate(int nodes);

    [[nodiscard]] int size() const { return size_; }
    /// The length of every row below: `size()` and some zeros.
    [[nodiscard]] int paddedSize() const { return roundUpToLanes(size_); }

    /// Calls `visit(function, value)` for the functions that may be non-zero at a node.
    template <class Visit>
    void visitNode(int node, const Visit& visit) const {
        int first = 0;
        for (const auto& set : sets_) {
            if (set->global.size() > 0) {
                const double* values = &set->global(node, 0);
                for (int function = 0; function < set->size; ++function) visit(first + function, values[function]);
            } else {
                const SparseMatrix& local = set->local;
                for (int entry = local.starts[node]; entry < local.starts[node + 1]; ++entry)
                    visit(first + local.indices[entry], local.values[entry]);
            }
            first += set->size;
        }
    }

    /// Q b at a node.
    [[nodiscard]] Vec3 position(const Coefficients& q, int node) const;
    /// Writes the sum of the values at a voxel's corners, times `weights`.
    void combineCorners(const Voxel& voxel, const std::array<double, 8>& weights, double* row) const;
    /// Writes `shapesPerVoxel` rows: each function's amplitudes for the shapes of a voxel.
    void amplitudes(const MaterialGrid& grid, int voxel, Matrix& rows) const;
    /// Three rows for each point: the derivatives along x, y and z, incompatible modes included.
    [[nodiscard]] Matrix gradients(const MaterialGrid& grid, const Quadrature& quadrature,
                                   const std::vector<GridPoint>& points) const;

private:
    std::vector<std::shared_ptr<const FunctionSet>> sets_;
    std::shared_ptr<const Matrix> table_;  ///< A row for each node, or null.
    int size_ = 0;
};

}  // namespace supple
