#include "core/numerics/dense_kernel.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/numerics/dense_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/numerics/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {
namespace {

void multiplyLastColumns(const Panel& p, int rows, int first, int columns) {
    for (int i = 0; i < rows; ++i) {
        for (int j = first; j < columns; ++j) {
            double total = 0;
            for (int k = 0; k < p.depth; ++k) total += p.a[i * p.aRow + k * p.aColumn] * p.b[k * p.bRow + j];
            double& c = p.c[i * p.cRow + j];
            c = (p.accumulate ? c : 0) + p.scale * total;
        }
    }
}

void multiplyBlock(const Panel& p, int rows, int columns) {
    int row = 0;
    for (; row + panelRows <= rows; row += panelRows) multiplyRows<panelRows>(p, row, columns);
    for (; row + 3 <= rows; row += 3) multiplyRows<3>(p, row, columns);
    for (; row < rows; ++row) multiplyRows<1>(p, row, columns);
    if (columns % width != 0) multiplyLastColumns(p, rows, columns - columns % width, columns);
}

void multiplyKernel(const MatrixView<double>& c, const MatrixView<const double>& a, const MatrixView<const double>& b,
                    double scale, bool accumulate) {
    // A block of b this size stays in the second-level cache while all rows of a pass over it.
    constexpr int blockDepth = 128;
    constexpr int blockColumns = 240;
    for (int k = 0; k == 0 || k < a.columns; k += blockDepth) {
        for (int column = 0; column < c.columns; column += blockColumns) {
            const Panel panel{c.data + column,
                              c.rowStride,
                              a.data + k * a.columnStride,
                              a.rowStride,
                              a.columnStride,
                              b.data + k * b.rowStride + column,
                              b.rowStride,
                              std::min(blockDepth, a.columns - k),
                              scale,
                              accumulate || k > 0};
            multiplyBlock(panel, c.rows, std::min(blockColumns, c.columns - column));
        }
    }
}

}  // namespace
}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace supple {

HWY_EXPORT(multiplyKernel);

void multiplyViews(const MatrixView<double>& c, const MatrixView<const double>& a, const MatrixView<const double>& b,
                   double scale, bool accumulate) {
    HWY_DYNAMIC_DISPATCH(multiplyKernel)(c, a, b, scale, accumulate);
}

}  // namespace supple
#endif
