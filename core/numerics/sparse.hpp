#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "core/numerics/dense.hpp"
#include "core/numerics/sparse_kernel.hpp"

namespace supple {

/// Compressed rows whose entries are row-major squares of side `block`, 1 or 3.
struct SparseMatrix {
    int block = 1;
    std::vector<int> starts{0};
    std::vector<int> indices;
    std::vector<double> values;

    [[nodiscard]] int rows() const { return static_cast<int>(starts.size()) - 1; }
    [[nodiscard]] double* entry(int index) { return &values[static_cast<std::size_t>(index) * block * block]; }
    [[nodiscard]] const double* entry(int index) const {
        return &values[static_cast<std::size_t>(index) * block * block];
    }

    /// For building a matrix of scalars row by row.
    void append(int column, double value) {
        indices.push_back(column);
        values.push_back(value);
    }
    void endRow() { starts.push_back(static_cast<int>(indices.size())); }

    /// The kernel's arguments for out = A x. A matrix of scalars also acts on items of several rows.
    [[nodiscard]] SparseProduct kernel(const Matrix& x, Matrix& out) const;
    /// out = A x on all threads, or out += A x. `out` has its size already, and a multiple of eight columns.
    void apply(const Matrix& x, Matrix& out, bool accumulate = false) const;
    /// The transpose of a matrix of scalars with that many columns.
    [[nodiscard]] SparseMatrix transposed(int columns) const;
};

}  // namespace supple
