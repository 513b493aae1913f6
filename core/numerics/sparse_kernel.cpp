#include "core/numerics/sparse_kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/numerics/sparse_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/numerics/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {
namespace {

template <int Block, int Registers>
HWY_INLINE void rowPart(const SparseProduct& p, std::ptrdiff_t row, int column) {
    const std::ptrdiff_t stride = p.columns;
    // With one register, a sum for each column of a block hides the latency of the additions.
    constexpr int chains = Registers == 1 ? Block : 1;
    std::array<std::array<std::array<Real, Registers>, Block>, chains> partial{};
    for (std::ptrdiff_t entry = p.begins[row]; entry < p.ends[row]; ++entry) {
        const double* a = p.values + entry * Block * Block;
        const double* x = p.x + p.indices[entry] * stride * Block + column;
#pragma GCC unroll 3
        for (int k = 0; k < Block; ++k) {
            auto& chain = partial[k % chains];
#pragma GCC unroll 2
            for (int j = 0; j < Registers; ++j) {
                const Real right = load(x + k * stride + j * width);
#pragma GCC unroll 3
                for (int i = 0; i < Block; ++i) chain[i][j] = mulAdd(a[i * Block + k], right, chain[i][j]);
            }
        }
    }
    auto& sums = partial[0];
    for (int chain = 1; chain < chains; ++chain) {
        for (int i = 0; i < Block; ++i) sums[i][0] += partial[chain][i][0];
    }
    for (int j = 0; j < Registers; ++j) {
        const std::ptrdiff_t offset = row * Block * stride + column + j * width;
        for (int i = 0; i < Block; ++i) {
            sums[i][j] =
                mulAdd(sums[i][j], p.scale, p.addend != nullptr ? load(p.addend + offset + i * stride) : Real());
        }
        for (int i = 0; i < Block; ++i) {
            Real result = sums[i][j];
            if (p.transforms != nullptr) {
                result = 0.0;
                for (int k = 0; k < Block; ++k)
                    result = mulAdd(p.transforms[(row * Block + i) * Block + k], sums[k][j], result);
            }
            store(result, p.out + offset + i * stride);
        }
    }
}

template <int Block>
void runRows(const SparseProduct& p, int first, int last, bool backwards) {
    for (int step = first; step < last; ++step) {
        const int row = backwards ? last - 1 - (step - first) : step;
        int column = 0;
        for (; column + 2 * width <= p.columns; column += 2 * width) rowPart<Block, 2>(p, row, column);
        if (column < p.columns) rowPart<Block, 1>(p, row, column);
    }
}

void sparseKernel(const SparseProduct& p, int first, int last, bool backwards) {
    if (p.block == 3) {
        runRows<3>(p, first, last, backwards);
    } else {
        runRows<1>(p, first, last, backwards);
    }
}

}  // namespace
}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace supple {

HWY_EXPORT(sparseKernel);

void SparseProduct::run(int first, int last, bool backwards) const {
    HWY_DYNAMIC_DISPATCH(sparseKernel)(*this, first, last, backwards);
}

}  // namespace supple
#endif
