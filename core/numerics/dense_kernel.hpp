#pragma once

#include <cstddef>

namespace supple {

/// A matrix in someone else's memory.
template <class Scalar>
struct MatrixView {
    Scalar* data = nullptr;
    int rows = 0;
    int columns = 0;
    std::ptrdiff_t rowStride = 0;
    std::ptrdiff_t columnStride = 1;
};

/// c = (c if `accumulate`) + scale a b. The rows of b and c must be contiguous.
void multiplyViews(const MatrixView<double>& c, const MatrixView<const double>& a, const MatrixView<const double>& b,
                   double scale, bool accumulate);

}  // namespace supple
