#include "core/numerics/vector_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/numerics/vector_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/numerics/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {
namespace {

template <int Rows>
HWY_INLINE void dotSome(double* dots, const double* rows, const double* x, int length) {
    std::array<Real, Rows> sums{};
    for (int j = 0; j < length; j += width) {
        for (int i = 0; i < Rows; ++i) sums[i] = mulAdd(load(rows + i * length + j), load(x + j), sums[i]);
    }
    for (int i = 0; i < Rows; ++i) dots[i] = sum(sums[i]);
}

template <int Rows>
HWY_INLINE void addSome(double* y, const double* rows, const double* factors, int length) {
    std::array<Real, Rows> scales;
    for (int i = 0; i < Rows; ++i) scales[i] = factors[i];
    for (int j = 0; j < length; j += width) {
        Real total = load(y + j);
        for (int i = 0; i < Rows; ++i) total = mulAdd(load(rows + i * length + j), scales[i], total);
        store(total, y + j);
    }
}

void dotRowsKernel(double* dots, const double* rows, int rowCount, const double* x, int length) {
    int i = 0;
    for (; i + 3 <= rowCount; i += 3) dotSome<3>(dots + i, rows + i * length, x, length);
    for (; i < rowCount; ++i) dotSome<1>(dots + i, rows + i * length, x, length);
}

void addRowsKernel(double* y, const double* rows, int rowCount, const double* factors, int length) {
    int i = 0;
    for (; i + 3 <= rowCount; i += 3) addSome<3>(y, rows + i * length, factors + i, length);
    for (; i < rowCount; ++i) addSome<1>(y, rows + i * length, factors + i, length);
}

}  // namespace
}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace supple {

HWY_EXPORT(dotRowsKernel);
HWY_EXPORT(addRowsKernel);

void dotRows(double* dots, const double* rows, int rowCount, const double* x, int length) {
    HWY_DYNAMIC_DISPATCH(dotRowsKernel)(dots, rows, rowCount, x, length);
}

void addRows(double* y, const double* rows, int rowCount, const double* factors, int length) {
    HWY_DYNAMIC_DISPATCH(addRowsKernel)(y, rows, rowCount, factors, length);
}

}  // namespace supple
#endif
