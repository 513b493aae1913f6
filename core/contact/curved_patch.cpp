#include "core/contact/curved_patch.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "core/geometry/curved_surface.hpp"

namespace supple {
namespace {

/// Where a quadratic triangle is highest, given the heights of its corners and of its bulges.
Vec3 summit(const Vec3& corners, const std::array<double, 3>& bulges) {
    Vec3 best = Vec3::UnitX();
    double highest = -std::numeric_limits<double>::infinity();
    const auto offer = [&](const Vec3& weights) {
        const double height = corners.dot(weights) + bulgeAt(bulges, weights);
        if (weights.minCoeff() < 0 || !(height > highest)) return;
        highest = height;
        best = weights;
    };
    for (int side = 0; side < 3; ++side) {
        const int from = (side + 1) % 3;
        const int to = (side + 2) % 3;
        const double rise = corners[to] - corners[from];
        const double along = bulges[side] > 0 ? std::clamp(0.5 + rise / (8 * bulges[side]), 0.0, 1.0)
                             : rise > 0       ? 1
                                              : 0;
        offer((1 - along) * Vec3::Unit(from) + along * Vec3::Unit(to));
    }
    const double mixed = 4 * (bulges[1] + bulges[2] - bulges[0]);
    const Eigen::Matrix2d bending{{8 * bulges[2], mixed}, {mixed, 8 * bulges[1]}};
    if (bending.determinant() > 0 && bulges[1] > 0) {
        const Eigen::Vector2d inner = bending.inverse() * Eigen::Vector2d(corners[1] - corners[0] + 4 * bulges[2],
                                                                          corners[2] - corners[0] + 4 * bulges[1]);
        offer({1 - inner.sum(), inner[0], inner[1]});
    }
    return best;
}

Vec3 fanNormal(const Proxy& proxy, const std::vector<Vec3>& positions, int point) {
    Vec3 sum = Vec3::Zero();
    for (const int triangle : proxy.points[point].fan) {
        const auto [a, b, c] = proxy.rest.triangles[triangle];
        sum += (positions[b] - positions[a]).cross(positions[c] - positions[a]);
    }
    return unit(sum);
}

}  // namespace

Mat3 triangleAxes(const std::vector<Vec3>& positions, const Triangle& triangle) {
    Mat3 axes;
    axes.col(0) = positions[triangle[1]] - positions[triangle[0]];
    axes.col(1) = positions[triangle[2]] - positions[triangle[0]];
    axes.col(2) = unit(axes.col(0).cross(axes.col(1)));
    return axes;
}

CurvedPatch::CurvedPatch(const Proxy& proxy, const std::vector<Vec3>& positions, int point)
    : proxy_(proxy), positions_(positions), point_(point) {
    // The neighbours' depths beneath the tangent plane, now and at rest, tell how much it has been flattened.
    const std::vector<Vec3>& rest = proxy.rest.positions;
    const Vec3 normal = fanNormal(proxy, positions, point);
    const Vec3 restNormal = fanNormal(proxy, rest, point);
    double kept = 0;
    double whole = 0;
    double depths = 0;
    double spread = 0;
    for (const int triangle : proxy.points[point].fan) {
        for (const int other : proxy.rest.triangles[triangle]) {
            const double depth = normal.dot(positions[point] - positions[other]);
            const double restDepth = restNormal.dot(rest[point] - rest[other]);
            kept += depth * restDepth;
            whole += restDepth * restDepth;
            depths += depth;
            spread += (positions[point] - positions[other]).squaredNorm();
        }
    }
    if (whole > 0) roundness_ = std::clamp(kept / whole, 0.0, 1.0);
    if (spread > 0) curvature_ = 2 * depths / spread;
}

Vec3 CurvedPatch::bulge(const SurfacePoint& at) const {
    return triangleAxes(positions_, proxy_.rest.triangles[at.triangle]) *
           (roundness_ * bulgeAt(proxy_.bulges[at.triangle], at.weights));
}

Vec3 CurvedPatch::position(const SurfacePoint& at) const {
    const auto [a, b, c] = proxy_.rest.triangles[at.triangle];
    return at.weights[0] * positions_[a] + at.weights[1] * positions_[b] + at.weights[2] * positions_[c] + bulge(at);
}

Vec3 CurvedPatch::normal(const SurfacePoint& at) const {
    const auto& [first, second, third] = proxy_.bulges[at.triangle];
    const Vec3& w = at.weights;
    const Mat3 axes = triangleAxes(positions_, proxy_.rest.triangles[at.triangle]);
    const Vec3 along = Vec3::UnitX() + 4 * roundness_ * (w[2] * (first - second) + (w[0] - w[1]) * third);
    const Vec3 across = Vec3::UnitY() + 4 * roundness_ * (w[1] * (first - third) + (w[0] - w[2]) * second);
    return unit((axes * along).cross(axes * across));
}

std::optional<SurfacePoint> CurvedPatch::farthest(const Vec3& direction) const {
    constexpr double slightGain = 1e-8;  // Of the size: rounding.
    // A place that has been pressed flatter than this rests on its neighbours too, and has no crest to roll on.
    constexpr double leastRoundness = 0.8;
    std::optional<SurfacePoint> best;
    if (roundness_ < leastRoundness) return best;
    double highest = slightGain * proxy_.size;
    for (const int triangle : proxy_.points[point_].fan) {
        const Triangle& points = proxy_.rest.triangles[triangle];
        Vec3 corners;
        for (int corner = 0; corner < 3; ++corner)
            corners[corner] = direction.dot(positions_[points[corner]] - positions_[point_]);
        if (corners.maxCoeff() > 0) continue;
        const Vec3 own = roundness_ * (triangleAxes(positions_, points).transpose() * direction);
        std::array<double, 3> bulges{};
        for (int side = 0; side < 3; ++side) bulges[side] = own.dot(proxy_.bulges[triangle][side]);
        const Vec3 weights = summit(corners, bulges);
        if (const double height = corners.dot(weights) + bulgeAt(bulges, weights); height > highest) {
            highest = height;
            best = {triangle, weights};
        }
    }
    return best;
}

SurfacePoint CurvedPatch::beneath(int triangle, const Vec3& point) const {
    const Triangle& points = proxy_.rest.triangles[triangle];
    const Vec3 own = triangleAxes(positions_, points).inverse() * (point - positions_[points[0]]);
    return {triangle, {1 - own[0] - own[1], own[0], own[1]}};
}

}  // namespace supple
