#include "core/numerics/dense.hpp"

#include <array>
#include <random>

#include "core/base/parallel.hpp"

namespace supple {

Matrix productOfViews(const MatrixView<const double>& a, const MatrixView<const double>& b) {
    Matrix c(a.rows, b.columns);
    if (a.columns <= 16 * a.rows) {
        constexpr int rowsPerTask = 192;
        parallelFor((a.rows + rowsPerTask - 1) / rowsPerTask, [&](int task) {
            const int first = task * rowsPerTask;
            auto rows = c.middleRows(first, std::min(rowsPerTask, a.rows - first));
            multiplyViews(
                writableView(rows),
                {a.data + first * a.rowStride, static_cast<int>(rows.rows()), a.columns, a.rowStride, a.columnStride},
                b, 1, false);
        });
        return c;
    }
    // A small result of a long sum, such as a Gram matrix: share out the sum.
    std::array<Matrix, partCount> parts;
    parts.fill(c.setZero());
    parallelParts(a.columns, [&](int part, int begin, int end) {
        multiplyViews(writableView(parts[part]),
                      {a.data + begin * a.columnStride, a.rows, end - begin, a.rowStride, a.columnStride},
                      {b.data + begin * b.rowStride, end - begin, b.columns, b.rowStride, 1}, 1, false);
    });
    for (const Matrix& part : parts) c += part;
    return c;
}

Eigen::RowVectorXd columnDots(const Matrix& a, const Matrix& b) {
    Matrix parts(partCount, a.cols());
    parallelParts(static_cast<int>(a.rows()), [&](int part, int begin, int end) {
        Eigen::RowVectorXd total = Eigen::RowVectorXd::Zero(a.cols());
        for (int row = begin; row < end; ++row) total += a.row(row).cwiseProduct(b.row(row));
        parts.row(part) = total;
    });
    return parts.colwise().sum();
}

Matrix randomMatrix(int rows, int columns, std::uint32_t seed) {
    std::mt19937 generator(seed);
    Matrix result(rows, columns);
    for (Eigen::Index i = 0; i < result.size(); ++i) {
        result.data()[i] = 2 * static_cast<double>(generator()) / std::mt19937::max() - 1;
    }
    return result;
}

}  // namespace supple
