// Highway compiles this header once for each instruction set, hence the toggling guard.
#if defined(SUPPLE_SIMD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SUPPLE_SIMD_INL
#undef SUPPLE_SIMD_INL
#else
#define SUPPLE_SIMD_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>

#include "core/numerics/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, laneCount>;
constexpr int width = static_cast<int>(hn::MaxLanes(Tag()));

/// One register of doubles that reads like a number.
struct Real {
    hn::Vec<Tag> raw;

    Real() = default;  // Trivial, since implicit constructors of arrays are not compiled for the instruction set.
    HWY_INLINE Real(hn::Vec<Tag> value) : raw(value) {}
    HWY_INLINE Real(double value) : raw(hn::Set(Tag(), value)) {}
};

HWY_INLINE Real load(const double* from) {
    return hn::LoadU(Tag(), from);
}
HWY_INLINE void store(Real value, double* to) {
    hn::StoreU(value.raw, Tag(), to);
}
HWY_INLINE Real operator+(Real a, Real b) {
    return hn::Add(a.raw, b.raw);
}
HWY_INLINE Real operator-(Real a, Real b) {
    return hn::Sub(a.raw, b.raw);
}
HWY_INLINE Real operator*(Real a, Real b) {
    return hn::Mul(a.raw, b.raw);
}
HWY_INLINE Real operator/(Real a, Real b) {
    return hn::Div(a.raw, b.raw);
}
HWY_INLINE Real operator-(Real a) {
    return hn::Neg(a.raw);
}
HWY_INLINE void operator+=(Real& a, Real b) {
    a = a + b;
}
HWY_INLINE hn::Mask<Tag> operator<(Real a, Real b) {
    return hn::Lt(a.raw, b.raw);
}
HWY_INLINE Real mulAdd(Real a, Real b, Real c) {
    return hn::MulAdd(a.raw, b.raw, c.raw);
}
HWY_INLINE Real max(Real a, Real b) {
    return hn::Max(a.raw, b.raw);
}
HWY_INLINE Real abs(Real a) {
    return hn::Abs(a.raw);
}
HWY_INLINE Real sqrt(Real a) {
    return hn::Sqrt(a.raw);
}
HWY_INLINE Real select(hn::Mask<Tag> mask, Real yes, Real no) {
    return hn::IfThenElse(mask, yes.raw, no.raw);
}
HWY_INLINE bool all(hn::Mask<Tag> mask) {
    return hn::AllTrue(Tag(), mask);
}
HWY_INLINE double sum(Real a) {
    return hn::GetLane(hn::SumOfLanes(Tag(), a.raw));
}

/// Rows of a product whose three registers of sums still fit in the register file.
constexpr int panelRows = width == 8 ? 8 : 4;

/// The operands of C = (C if `accumulate`) + scale A B. Rows of B and C are contiguous.
struct Panel {
    double* c;
    std::ptrdiff_t cRow;
    const double* a;
    std::ptrdiff_t aRow;
    std::ptrdiff_t aColumn;
    const double* b;
    std::ptrdiff_t bRow;
    int depth;
    double scale;
    bool accumulate;
};

/// The part of that product with `Rows` rows from `row`, and `Registers` registers of columns from `column`.
template <int Rows, int Registers>
HWY_INLINE void multiplyPanel(const Panel& p, int row, int column) {
    std::array<std::array<Real, Registers>, Rows> sums{};
    const double* a = p.a + row * p.aRow;
    const double* b = p.b + column;
    for (int k = 0; k < p.depth; ++k, a += p.aColumn, b += p.bRow) {
        std::array<Real, Registers> right;
#pragma GCC unroll 3
        for (int j = 0; j < Registers; ++j) right[j] = load(b + j * width);
#pragma GCC unroll 8
        for (int i = 0; i < Rows; ++i) {
            const Real left = a[i * p.aRow];
#pragma GCC unroll 3
            for (int j = 0; j < Registers; ++j) sums[i][j] = mulAdd(left, right[j], sums[i][j]);
        }
    }
#pragma GCC unroll 8
    for (int i = 0; i < Rows; ++i) {
#pragma GCC unroll 3
        for (int j = 0; j < Registers; ++j) {
            double* c = p.c + (row + i) * p.cRow + column + j * width;
            store(mulAdd(sums[i][j], p.scale, p.accumulate ? load(c) : Real()), c);
        }
    }
}

/// `Rows` rows of that product, over a whole number of registers of columns.
template <int Rows>
HWY_INLINE void multiplyRows(const Panel& p, int row, int columns) {
    int column = 0;
    for (; column + 3 * width <= columns; column += 3 * width) multiplyPanel<Rows, 3>(p, row, column);
    if (column + 2 * width <= columns) {
        multiplyPanel<Rows, 2>(p, row, column);
    } else if (column + width <= columns) {
        multiplyPanel<Rows, 1>(p, row, column);
    }
}

}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
