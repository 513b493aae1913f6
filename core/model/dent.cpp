#include "core/model/dent.hpp"

#include <numbers>

#include "core/model/half_space.hpp"

namespace supple {
namespace {

constexpr int edgeCount = dentBands.size() + 1;
/// Cores: the standard deviation of the patch in which a layer gives way, and its depth.
constexpr double layerWidth = 1.3;
constexpr double layerDepth = 4;

/// A band is the difference of the long waves at its two edges, so an even pressure makes no dent.
double edgeOf(int edge, double core, double size) {
    return edge == 0 ? core : std::max(core, dentBands[edge - 1] * size);
}

/// 1/m: each band's sinking under a unit force.
Bands bandSinkings(double distance, double core, double size) {
    Eigen::Matrix<double, edgeCount, 1> sinkings;
    for (int edge = 0; edge < edgeCount; ++edge) {
        const double inverse = 1 / edgeOf(edge, core, size);
        sinkings[edge] = inverse * surfaceSinking(inverse * distance);
    }
    return sinkings.head<edgeCount - 1>() - sinkings.tail<edgeCount - 1>();
}

/// 1/m²: the pressure that a layer feels from a unit force.
double layerPressure(double distance, double core) {
    const double variance = layerWidth * layerWidth * core * core;
    const double farness = distance * distance / (2 * variance);
    return farness < 8 ? std::exp(-farness) / (2 * std::numbers::pi * variance) : 0;
}

/// At b, under a unit force on a.
[[gnu::flatten]] DentDepth depthBetween(const Dimple& a, const Dimple& b, double size) {
    if (a.held != b.held) return {};
    const double distance = (a.at - b.at).norm();
    const double core = (a.core + b.core) / 2;
    const Bands sinkings = a.inward.dot(b.inward) * bandSinkings(distance, core, size);
    return {a.softness.cwiseProduct(b.softness).dot(sinkings), b.compliance * sinkings.sum(),
            a.layer > 0 ? a.layer * layerPressure(distance, core) : 0};
}

}  // namespace

double dentCompliance(const Dimple& a, const Dimple& b, double size) {
    return depthBetween(a, b, size).with(b.layer);
}

DentDepth dentDepth(const Dimples& dimples, const Dimple& where, double size) {
    DentDepth sum;
    for (const Dimple& dimple : dimples) {
        const auto [inBands, whole, inLayer] = depthBetween(dimple, where, size);
        sum = {sum.inBands + dimple.force * inBands, sum.whole + dimple.force * whole,
               sum.inLayer + dimple.force * inLayer};
    }
    return sum;
}

Indent indentOf(const Dimple& dimple, const Vec3& origin, double size) {
    const auto single = [](double value) { return static_cast<float>(value); };
    const auto singles = [&](const Vec3& value) {
        return Indent::Vector{single(value.x()), single(value.y()), single(value.z())};
    };
    // A force of one keeps the numbers in range for any size and stiffness.
    const double whole = std::max(std::hypot(dimple.force, dimple.shear.norm()), std::numeric_limits<double>::min());
    Indent indent{.at = singles((dimple.at - origin) / size),
                  .inward = singles(dimple.inward),
                  .force = single(dimple.force / whole),
                  .shear = singles(dimple.shear / whole),
                  .bulging = single(1 / (2 * (1 - dimple.poisson))),
                  .drawing = single(dimple.drawing),
                  .layer = single(whole * dimple.layer * dimple.layer * layerPressure(0, dimple.core) / size),
                  .layerWidth = single(layerWidth * dimple.core / size),
                  .layerDepth = single(layerDepth * dimple.core / size),
                  .reach = single(dentReach)};
    for (int edge = 0; edge < edgeCount; ++edge) {
        const double shorter = edge > 0 ? dimple.softness[edge - 1] : 0;
        const double longer = edge < edgeCount - 1 ? dimple.softness[edge] : 0;
        if (shorter == longer) continue;
        const float width = single(edgeOf(edge, dimple.core, size) / size);
        if (indent.spreads.empty() || indent.spreads.back().width != width) indent.spreads.push_back({width});
        indent.spreads.back().compliance += single(whole * (longer * longer - shorter * shorter) / (size * size));
    }
    return indent;
}

}  // namespace supple
