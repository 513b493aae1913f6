#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <type_traits>

#include "core/numerics/dense_kernel.hpp"

namespace supple {

/// Row-major, so that a row of many fields at one node is contiguous.
using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

template <class Dense>
MatrixView<const double> view(const Dense& matrix) {
    return {matrix.data(), static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols()), matrix.rowStride(),
            matrix.colStride()};
}

template <class Dense>
MatrixView<double> writableView(Dense& matrix) {
    static_assert(Dense::IsRowMajor);
    return {matrix.data(), static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols()), matrix.rowStride(), 1};
}

/// c = a b in vector code on this thread, without allocating. Blocks serve as well as whole matrices; b and c are
/// row-major, and c has its size already. It is fastest when b's columns are a multiple of eight.
template <class C, class A, class B>
void multiply(C&& c, const A& a, const B& b) {  // NOLINT(cppcoreguidelines-missing-std-forward): c may be a block
    static_assert(B::IsRowMajor);
    multiplyViews(writableView(c), view(a), view(b), 1, false);
}

/// c += scale a b, likewise.
template <class C, class A, class B>
void multiplyAdd(C&& c, const A& a, const B& b, double scale = 1) {  // NOLINT(cppcoreguidelines-missing-std-forward)
    static_assert(B::IsRowMajor);
    multiplyViews(writableView(c), view(a), view(b), scale, true);
}

Matrix productOfViews(const MatrixView<const double>& a, const MatrixView<const double>& b);

/// a b on all threads.
template <class A, class B>
Matrix product(const A& a, const B& b) {
    static_assert(B::IsRowMajor);
    return productOfViews(view(a), view(b));
}

/// The dot product of each column of `a` with the same column of `b`.
Eigen::RowVectorXd columnDots(const Matrix& a, const Matrix& b);

/// The same numbers with another row length.
inline Eigen::Map<const Matrix> withColumns(const Matrix& matrix, Eigen::Index columns) {
    return {matrix.data(), matrix.size() / columns, columns};
}

/// Entries spread evenly between -1 and 1, the same for the same seed on every machine.
Matrix randomMatrix(int rows, int columns, std::uint32_t seed);

}  // namespace supple
