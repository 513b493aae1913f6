// The factor's diagonal tiles are kept as the inverses W = U⁻ᵀ, so that every step of a solve is a matrix product.
#include <algorithm>
#include <cmath>

#include "core/numerics/tile_matrix.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/numerics/tile_cholesky.cpp"
#include <hwy/foreach_target.h>

#include "core/numerics/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {
namespace {

constexpr int registers = tileSize / width;
using Rows = TileMatrix::Rows;

/// c += scale (a or aᵀ) b, where b and c have `tileSize` rows that lie `stride` apart.
template <bool Transposed>
HWY_INLINE void addTileProduct(double* c, const Tile& a, const double* b, int stride, int columns, double scale) {
    const Panel panel{c,        stride, a.data(), Transposed ? 1 : tileSize, Transposed ? tileSize : 1, b, stride,
                      tileSize, scale,  true};
    for (int row = 0; row < tileSize; row += panelRows) multiplyRows<panelRows>(panel, row, columns);
}

/// b = (a or aᵀ) b, for a lower triangular tile. Rows are written in the order that leaves those still needed alone.
template <bool Transposed>
HWY_INLINE void applyTriangle(const Tile& a, double* b, int stride, int columns) {
    for (int step = 0; step < tileSize; step += panelRows) {
        const int row = Transposed ? step : tileSize - panelRows - step;
        const std::ptrdiff_t first = Transposed ? row : 0;
        const Panel panel{b,
                          stride,
                          a.data() + first * tileSize,
                          Transposed ? 1 : tileSize,
                          Transposed ? tileSize : 1,
                          b + first * stride,
                          stride,
                          tileSize - step,
                          1,
                          false};
        multiplyRows<panelRows>(panel, row, columns);
    }
}

/// Gaussian elimination on [A | I], which turns I into W.
bool invertDiagonal(Tile& tile) {
    Tile a = tile;
    tile.fill(0);
    for (int k = 0; k < tileSize; ++k) {
        double* pivotRow = &a[k * tileSize];
        double* inverseRow = &tile[k * tileSize];
        if (!(pivotRow[k] > 0)) return false;
        const double scale = 1 / std::sqrt(pivotRow[k]);
        inverseRow[k] = 1;
        for (int j = 0; j < tileSize; j += width) {
            store(load(pivotRow + j) * scale, pivotRow + j);
            store(load(inverseRow + j) * scale, inverseRow + j);
        }
        for (int i = k + 1; i < tileSize; ++i) {
            const Real factor = -pivotRow[i];
            for (int j = 0; j < tileSize; j += width) {
                store(mulAdd(factor, load(pivotRow + j), load(&a[i * tileSize + j])), &a[i * tileSize + j]);
                store(mulAdd(factor, load(inverseRow + j), load(&tile[i * tileSize + j])), &tile[i * tileSize + j]);
            }
        }
    }
    return true;
}

bool factoriseKernel(const Rows& rows, Tile* tiles) {
    for (int k = 0; k < rows.size; ++k) {
        const int diagonal = rows.starts[k];
        const int end = rows.starts[k + 1];
        if (!invertDiagonal(tiles[diagonal])) return false;
        for (int j = diagonal + 1; j < end; ++j)
            applyTriangle<false>(tiles[diagonal], tiles[j].data(), tileSize, tileSize);
        for (int i = diagonal + 1; i < end; ++i) {
            const int* slots = rows.slots + static_cast<std::ptrdiff_t>(rows.columns[i]) * rows.size;
            for (int j = i; j < end; ++j) {
                addTileProduct<true>(tiles[slots[rows.columns[j]]].data(), tiles[i], tiles[j].data(), tileSize,
                                     tileSize, -1);
            }
        }
    }
    return true;
}

/// y = (y if `accumulate`) + scale aᵀ x. The two may be the same vector.
HWY_INLINE void transposedTimesVector(double* y, const Tile& a, const double* x, double scale, bool accumulate) {
    std::array<std::array<Real, registers>, 2> sums{};  // Two chains hide the latency of the additions.
    for (int i = 0; i < tileSize; i += 2) {
        for (int half = 0; half < 2; ++half) {
            for (int j = 0; j < registers; ++j) {
                sums[half][j] = mulAdd(x[i + half], load(&a[(i + half) * tileSize + j * width]), sums[half][j]);
            }
        }
    }
    for (int j = 0; j < registers; ++j) {
        store(mulAdd(sums[0][j] + sums[1][j], scale, accumulate ? load(y + j * width) : Real()), y + j * width);
    }
}

/// The sum of the tiles from `begin` to `end`, each times its part of `x`.
HWY_INLINE std::array<double, tileSize> rowTimesVector(const Rows& rows, const Tile* tiles, int begin, int end,
                                                       const double* x) {
    std::array<double, tileSize> result{};
    for (int first = 0; first < tileSize; first += laneCount) {
        std::array<Real, laneCount> sums{};
        for (int slot = begin; slot < end; ++slot) {
            for (int j = 0; j < tileSize; j += width) {
                const Real part = load(x + rows.columns[slot] * tileSize + j);
                for (int i = 0; i < laneCount; ++i)
                    sums[i] = mulAdd(load(&tiles[slot][(first + i) * tileSize + j]), part, sums[i]);
            }
        }
        for (int i = 0; i < laneCount; ++i) result[first + i] = sum(sums[i]);
    }
    return result;
}

void solveVectorKernel(const Rows& rows, const Tile* tiles, double* x) {
    for (int k = 0; k < rows.size; ++k) {
        const int diagonal = rows.starts[k];
        const std::array<double, tileSize> y = rowTimesVector(rows, tiles, diagonal, diagonal + 1, x);
        std::ranges::copy(y, x + k * tileSize);
        for (int j = diagonal + 1; j < rows.starts[k + 1]; ++j) {
            transposedTimesVector(x + rows.columns[j] * tileSize, tiles[j], y.data(), -1, true);
        }
    }
    for (int k = rows.size - 1; k >= 0; --k) {
        std::array<double, tileSize> y = rowTimesVector(rows, tiles, rows.starts[k] + 1, rows.starts[k + 1], x);
        for (int i = 0; i < tileSize; ++i) y[i] = x[k * tileSize + i] - y[i];
        transposedTimesVector(x + k * tileSize, tiles[rows.starts[k]], y.data(), 1, false);
    }
}

void solveLowerKernel(const Rows& rows, const Tile* tiles, double* x, int columns) {
    const std::ptrdiff_t band = std::ptrdiff_t{tileSize} * columns;
    for (int k = 0; k < rows.size; ++k) {
        applyTriangle<false>(tiles[rows.starts[k]], x + k * band, columns, columns);
        for (int j = rows.starts[k] + 1; j < rows.starts[k + 1]; ++j) {
            addTileProduct<true>(x + rows.columns[j] * band, tiles[j], x + k * band, columns, columns, -1);
        }
    }
}

void solveUpperKernel(const Rows& rows, const Tile* tiles, double* x, int columns) {
    const std::ptrdiff_t band = std::ptrdiff_t{tileSize} * columns;
    for (int k = rows.size - 1; k >= 0; --k) {
        for (int j = rows.starts[k] + 1; j < rows.starts[k + 1]; ++j) {
            addTileProduct<false>(x + k * band, tiles[j], x + rows.columns[j] * band, columns, columns, -1);
        }
        applyTriangle<true>(tiles[rows.starts[k]], x + k * band, columns, columns);
    }
}

}  // namespace
}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace supple {

HWY_EXPORT(factoriseKernel);
HWY_EXPORT(solveVectorKernel);
HWY_EXPORT(solveLowerKernel);
HWY_EXPORT(solveUpperKernel);

bool TileMatrix::factorise() {
    return HWY_DYNAMIC_DISPATCH(factoriseKernel)(layout(), tiles_.data());
}

void TileMatrix::solve(double* vector) const {
    HWY_DYNAMIC_DISPATCH(solveVectorKernel)(layout(), tiles_.data(), vector);
}

void TileMatrix::solve(double* matrix, int columns) const {
    HWY_DYNAMIC_DISPATCH(solveLowerKernel)(layout(), tiles_.data(), matrix, columns);
    solveUpper(matrix, columns);
}

void TileMatrix::solveUpper(double* matrix, int columns) const {
    HWY_DYNAMIC_DISPATCH(solveUpperKernel)(layout(), tiles_.data(), matrix, columns);
}

}  // namespace supple
#endif
