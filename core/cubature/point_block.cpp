#include "core/cubature/point_block.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/cubature/point_block.cpp"
#include <hwy/foreach_target.h>

#include "core/numerics/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {
namespace {

void deformationKernel(const PointBlock& block, const double* q, int columns, TensorBlock& f) {
    for (int lane = 0; lane < laneCount; lane += width) {
        std::array<Real, 9> sums{};
        const Lanes* gradient = block.gradients.data();
        for (const int function : block.functions) {
            for (int k = 0; k < 3; ++k) {
                const Real slope = load(&gradient[k][lane]);
                for (int a = 0; a < 3; ++a) sums[3 * a + k] = mulAdd(q[a * columns + function], slope, sums[3 * a + k]);
            }
            gradient += 3;
        }
        for (int i = 0; i < 9; ++i) store(sums[i], &f[i][lane]);
    }
}

void forcesKernel(const PointBlock& block, const TensorBlock& stress, Lanes* sums, int columns) {
    for (int lane = 0; lane < laneCount; lane += width) {
        std::array<Real, 9> p;
        for (int i = 0; i < 9; ++i) p[i] = load(&stress[i][lane]);
        const Lanes* gradient = block.gradients.data();
        for (const int function : block.functions) {
            const std::array<Real, 3> slope{load(&gradient[0][lane]), load(&gradient[1][lane]),
                                            load(&gradient[2][lane])};
            for (int a = 0; a < 3; ++a) {
                double* target = &sums[a * columns + function][lane];
                store(load(target) + p[3 * a] * slope[0] + p[3 * a + 1] * slope[1] + p[3 * a + 2] * slope[2], target);
            }
            gradient += 3;
        }
    }
}

void drainKernel(Lanes* sums, double* totals, int size) {
    for (int i = 0; i < size; ++i) {
        Real total{};
        for (int lane = 0; lane < laneCount; lane += width) {
            total += load(&sums[i][lane]);
            store(0.0, &sums[i][lane]);
        }
        totals[i] += sum(total);
    }
}

/// For force component `a`: row (k, point) and column (b, function) hold Σₗ C[ak, bl] ∂ₗ of that function.
HWY_INLINE void weighGradients(const TangentBlock& tangent, int a, const Lanes* gradients, Tile& result) {
    for (int point = 0; point < laneCount; ++point) {
        for (int lane = 0; lane < laneCount; lane += width) {
            std::array<Real, 3> slope;
            for (int l = 0; l < 3; ++l) slope[l] = load(&gradients[l * laneCount + point][lane]);
            for (int k = 0; k < 3; ++k) {
                for (int b = 0; b < 3; ++b) {
                    const Lanes* c = &tangent[9 * (3 * a + k) + 3 * b];
                    store(c[0][point] * slope[0] + c[1][point] * slope[1] + c[2][point] * slope[2],
                          &result[(k * laneCount + point) * tileSize + b * laneCount + lane]);
                }
            }
        }
    }
}

void stiffnessKernel(const PointBlock& block, const TangentBlock& tangent, TileMatrix& matrix, Lanes* scratch) {
    // The gradients again, with the functions of one tile across the lanes: a row for each axis and point.
    const int alive = static_cast<int>(block.functions.size());
    const auto tileOf = [&](int index) { return block.functions[index] / laneCount; };
    const auto opensTile = [&](int index) { return index == 0 || tileOf(index) != tileOf(index - 1); };
    for (int index = 0; index < alive; ++index) {
        Lanes* rows = scratch + tileOf(index) * tileSize;
        if (opensTile(index)) std::fill_n(rows, tileSize, Lanes{});
        for (int row = 0; row < tileSize; ++row) {
            rows[row][block.functions[index] % laneCount] =
                block.gradients[3 * index + row / laneCount][row % laneCount];
        }
    }

    std::array<Tile, 3> weighted;
    for (int j = 0; j < alive; ++j) {
        if (!opensTile(j)) continue;
        for (int a = 0; a < 3; ++a) weighGradients(tangent, a, scratch + tileOf(j) * tileSize, weighted[a]);
        for (int i = 0; i <= j; ++i) {
            if (!opensTile(i)) continue;
            Tile& target = *matrix.tile(tileOf(i), tileOf(j));
            for (int a = 0; a < 3; ++a) {
                const Panel panel{&target[a * laneCount * tileSize],
                                  tileSize,
                                  scratch[tileOf(i) * tileSize].data(),
                                  1,
                                  laneCount,
                                  weighted[a].data(),
                                  tileSize,
                                  tileSize,
                                  1,
                                  true};
                for (int row = 0; row < laneCount; row += panelRows) multiplyRows<panelRows>(panel, row, tileSize);
            }
        }
    }
}

}  // namespace
}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace supple {

HWY_EXPORT(deformationKernel);
HWY_EXPORT(forcesKernel);
HWY_EXPORT(drainKernel);
HWY_EXPORT(stiffnessKernel);

void PointBlock::deformation(const double* q, int columns, TensorBlock& f) const {
    HWY_DYNAMIC_DISPATCH(deformationKernel)(*this, q, columns, f);
}

void PointBlock::addForces(const TensorBlock& stress, Lanes* sums, int columns) const {
    HWY_DYNAMIC_DISPATCH(forcesKernel)(*this, stress, sums, columns);
}

void PointBlock::addStiffness(const TangentBlock& tangent, TileMatrix& matrix, Lanes* scratch) const {
    HWY_DYNAMIC_DISPATCH(stiffnessKernel)(*this, tangent, matrix, scratch);
}

void drainLanes(Lanes* sums, double* totals, int size) {
    HWY_DYNAMIC_DISPATCH(drainKernel)(sums, totals, size);
}

}  // namespace supple
#endif
