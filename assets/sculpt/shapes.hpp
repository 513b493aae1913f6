#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "core/base/vector.hpp"

// Signed distances, negative inside, and the means to blend and colour them.

namespace supple::sculpt {

inline double ball(const Vec3& point, const Vec3& centre, double radius) {
    return (point - centre).norm() - radius;
}

/// To first order: the implicit function over the length of its gradient.
inline double ellipsoid(const Vec3& point, const Vec3& centre, const Vec3& radii) {
    const Vec3 unit = (point - centre).cwiseQuotient(radii);
    const double level = unit.norm();
    return level < 1e-9 ? -radii.minCoeff() : (level - 1) * level / unit.cwiseQuotient(radii).norm();
}

/// A capsule whose radius changes along it.
inline double limb(const Vec3& point, const Vec3& from, double fromRadius, const Vec3& to, double toRadius) {
    const double along = std::clamp((point - from).dot(to - from) / (to - from).squaredNorm(), 0.0, 1.0);
    return ball(point, from + along * (to - from), std::lerp(fromRadius, toRadius, along));
}

inline double roundedBox(const Vec3& point, const Vec3& min, const Vec3& max, double rounding) {
    const Vec3 beyond = (min - point).cwiseMax(point - max) + Vec3::Constant(rounding);
    return beyond.cwiseMax(0).norm() + std::min(beyond.maxCoeff(), 0.0) - rounding;
}

/// The union, with a fillet where the two are within `width` of each other.
inline double blend(double a, double b, double width) {
    const double overlap = std::max(width - std::abs(a - b), 0.0);
    return std::min(a, b) - overlap * overlap / (4 * width);
}

/// The intersection, with its edge rounded likewise.
inline double trim(double a, double b, double width) {
    return -blend(-a, -b, width);
}

/// The twin of `point` on the +x side, so that one limb makes a pair.
inline Vec3 mirrored(const Vec3& point) {
    return {std::abs(point.x()), point.y(), point.z()};
}

/// `point` as seen from a part at `origin` that is turned by `degrees` about the axis numbered `axis`.
inline Vec3 local(const Vec3& point, const Vec3& origin, int axis, double degrees) {
    return Eigen::AngleAxisd(-degrees * std::numbers::pi / 180, Vec3::Unit(axis)) * (point - origin);
}

/// One inside and zero outside, fading over `softness` to either side of the edge.
inline double inside(double distance, double softness) {
    const double t = std::clamp(0.5 - distance / (2 * softness), 0.0, 1.0);
    return t * t * (3 - 2 * t);
}

/// sRGB from 0xRRGGBB.
inline Vec3f rgb(std::uint32_t code) {
    return Eigen::Vector3<std::uint32_t>(code >> 16U, (code >> 8U) & 255U, code & 255U).cast<float>() / 255;
}

inline void paint(Vec3f& colour, std::uint32_t over, double opacity) {
    colour += static_cast<float>(opacity) * (rgb(over) - colour);
}

}  // namespace supple::sculpt
