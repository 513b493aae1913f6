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

Vec3 dentDisplacement(const Dimple& dimple, const Vec3& point, double size) {
    const Vec3 offset = point - dimple.at;
    const double farness = offset.squaredNorm() / (dentReach * dentReach * size * size);
    if (farness >= 1) return Vec3::Zero();
    const Vec3 across = offset - offset.dot(dimple.inward) * dimple.inward;
    // What lies above the surface is as far away as it would be on it.
    const double depth = std::max(0.0, offset.dot(dimple.inward));
    const double distance = depth > 0 ? across.norm() : offset.norm();
    Sinking sum;
    for (int edge = 0; edge < edgeCount; ++edge) {
        const double shorter = edge > 0 ? dimple.softness[edge - 1] : 0;
        const double longer = edge < edgeCount - 1 ? dimple.softness[edge] : 0;
        if (shorter == longer) continue;
        const double inverse = 1 / edgeOf(edge, dimple.core, size);
        const double weight = (longer * longer - shorter * shorter) * inverse;
        const Sinking part = sinkingAt(inverse * distance, inverse * depth);
        sum = {sum.plain + weight * part.plain, sum.deep + weight * part.deep, sum.spreading + weight * part.spreading,
               sum.drawing + weight * part.drawing};
    }
    if (dimple.layer > 0) {
        sum.plain += dimple.layer * dimple.layer * layerPressure(distance, dimple.core) /
                     (1 + std::pow(depth / (layerDepth * dimple.core), 2));
    }
    const double share = 1 / (2 * (1 - dimple.poisson));
    const double outward = distance > 0 ? (share * sum.spreading - dimple.drawing * sum.drawing) / distance : 0;
    return (1 - farness * farness) *
           (dimple.force * ((sum.plain + share * sum.deep) * dimple.inward + outward * across) +
            sum.plain * dimple.shear);
}

}  // namespace supple
