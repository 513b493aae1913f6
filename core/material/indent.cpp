#include "core/material/indent.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/material/indent.cpp"
#include <hwy/foreach_target.h>

// These follow the line above, which includes this file again for each instruction set.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace supple::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using SingleTag = hn::CappedTag<float, PointPack::size>;
using Singles = hn::Vec<SingleTag>;

/// The spread's share of the wave number k is Σ shares[n] e^(−ak) (ak)ⁿ / n!, within 0.002, and sinks the centre by
/// just as much. Each term is the field of a multipole at the height a above the surface: aⁿ Pₙ(cos θ) / Rⁿ⁺¹.
constexpr float poleHeight = 5;
constexpr std::array poleShares{1.0F, 1.0F, 1.0F, 0.856805F, 1.944766F, -1.816937F, 4.588626F, -1.926558F};

HWY_INLINE Singles splat(float value) {
    return hn::Set(SingleTag(), value);
}

/// Under a unit force.
struct Sinking {
    Singles plain;  ///< What a shear force moves, too.
    Singles inward;
    Singles outward;  ///< Over the distance from the axis.
};

HWY_INLINE void addSpread(Sinking& sum, const Indent& indent, const Indent::Spread& spread, Singles squaredAcross,
                          Singles depth) {
    const float height = poleHeight * spread.width;
    const Singles below = depth + splat(height);
    const Singles squared = hn::MulAdd(below, below, squaredAcross);
    const Singles distance = hn::Sqrt(squared);
    const Singles reciprocal = splat(1) / (distance * (distance + below));
    // The vertical and the radial field of each pole, by Legendre's recurrences.
    Singles even = reciprocal * (distance + below);
    Singles odd = reciprocal;
    Singles evenBefore = splat(0);
    const Singles ratio = splat(height) * even * even;
    const Singles steep = ratio * below;
    const Singles flat = ratio * splat(height);
    Singles plain = splat(0);
    Singles drawn = plain;
    Singles deep = plain;
    Singles spreading = plain;
#pragma GCC unroll 8
    for (int pole = 0; pole < static_cast<int>(poleShares.size()); ++pole) {
        const auto n = static_cast<float>(pole);
        const float share = poleShares[pole];
        plain = hn::MulAdd(splat(share), even, plain);
        drawn = hn::MulAdd(splat(share), odd, drawn);
        odd = hn::MulAdd(splat(n / (n + 1)) * steep, odd, ratio * even);
        const Singles next = splat((2 * n + 1) / (n + 1)) * steep * even - splat(n / (n + 1)) * flat * evenBefore;
        evenBefore = even;
        even = next;
        deep = hn::MulAdd(splat(share * (n + 1)), even, deep);
        spreading = hn::MulAdd(splat(share * (n + 1)), odd, spreading);
    }
    const Singles bulge = splat(indent.bulging / height) * depth;
    const Singles compliance = splat(spread.compliance);
    sum.plain = hn::MulAdd(compliance, plain, sum.plain);
    sum.inward = hn::MulAdd(compliance, hn::MulAdd(bulge, deep, plain), sum.inward);
    sum.outward = hn::MulAdd(compliance, bulge * spreading - splat(indent.drawing) * drawn, sum.outward);
}

/// Adds `weight` times the sinking at a distance from the axis and a depth.
HWY_INLINE void addSinking(Sinking& total, const Indent& indent, Singles squaredAcross, Singles depth, Singles weight) {
    Sinking sum{splat(0), splat(0), splat(0)};
    for (const Indent::Spread& spread : indent.spreads) addSpread(sum, indent, spread, squaredAcross, depth);
    if (indent.layer > 0) {
        const Singles farness = squaredAcross * splat(0.5F / (indent.layerWidth * indent.layerWidth));
        const Singles under = depth * splat(1 / indent.layerDepth);
        // Far smaller numbers would be slow to multiply.
        const Singles patch = hn::Exp(SingleTag(), hn::Neg(hn::Min(farness, splat(20))));
        const Singles given = splat(indent.layer) * patch / hn::MulAdd(under, under, splat(1));
        sum.plain = sum.plain + given;
        sum.inward = sum.inward + given;
    }
    const Singles farness = hn::MulAdd(depth, depth, squaredAcross) * splat(1 / (indent.reach * indent.reach));
    const Singles fade = weight * hn::Max(splat(0), splat(1) - farness * farness);
    total.plain = hn::MulAdd(fade, sum.plain, total.plain);
    total.inward = hn::MulAdd(fade, sum.inward, total.inward);
    total.outward = hn::MulAdd(fade, sum.outward, total.outward);
}

HWY_INLINE void addLanes(const Indent& indent, const PointPack& points, int lane, float straightening,
                         PointPack& moves) {
    std::array<Singles, 3> across;
    Singles depth = splat(0);
    for (int axis = 0; axis < 3; ++axis) {
        across[axis] = hn::Load(SingleTag(), &points.axes[axis][lane]) - splat(indent.at[axis]);
        depth = hn::MulAdd(across[axis], splat(indent.inward[axis]), depth);
    }
    Singles squaredAcross = splat(0);
    for (int axis = 0; axis < 3; ++axis) {
        across[axis] = across[axis] - depth * splat(indent.inward[axis]);
        squaredAcross = hn::MulAdd(across[axis], across[axis], squaredAcross);
    }
    // What lies above the surface is as far away as it would be on it.
    const Singles height = hn::Max(splat(0), hn::Neg(depth));
    Sinking sum{splat(0), splat(0), splat(0)};
    addSinking(sum, indent, hn::MulAdd(height, height, squaredAcross), hn::Max(splat(0), depth), splat(1));
    const Singles outside = hn::Max(splat(0), hn::Min(height, splat(2 * straightening) - height));
    if (const auto straightened = outside > splat(0); !hn::AllFalse(SingleTag(), straightened)) {
        const Singles weight = hn::IfThenElseZero(straightened, splat(1));
        addSinking(sum, indent, squaredAcross, splat(0), weight);
        addSinking(sum, indent, squaredAcross, outside, hn::Neg(weight));
    }
    for (int axis = 0; axis < 3; ++axis) {
        const Singles pushed = hn::MulAdd(sum.inward, splat(indent.inward[axis]), sum.outward * across[axis]);
        const Singles move = hn::MulAdd(splat(indent.force), pushed, sum.plain * splat(indent.shear[axis]));
        float* target = &moves.axes[axis][lane];
        hn::Store(hn::Load(SingleTag(), target) + move, SingleTag(), target);
    }
}

void indentKernel(const Indent& indent, const std::vector<PointPack>& points, float straightening,
                  std::vector<PointPack>& moves) {
    for (std::size_t pack = 0; pack < points.size(); ++pack) {
        for (int lane = 0; lane < PointPack::size; lane += static_cast<int>(hn::MaxLanes(SingleTag())))
            addLanes(indent, points[pack], lane, straightening, moves[pack]);
    }
}

}  // namespace
}  // namespace supple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace supple {

HWY_EXPORT(indentKernel);

void Indent::addMoves(const std::vector<PointPack>& points, float straightening, std::vector<PointPack>& moves) const {
    HWY_DYNAMIC_DISPATCH(indentKernel)(*this, points, straightening, moves);
}

}  // namespace supple
#endif
