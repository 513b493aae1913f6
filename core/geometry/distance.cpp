#include "core/geometry/distance.hpp"

#include <algorithm>

namespace supple {

namespace {

double fractionAlong(const Vec3& point, const Vec3& from, const Vec3& to) {
    const double squaredLength = (to - from).squaredNorm();
    return squaredLength > 0 ? std::clamp((point - from).dot(to - from) / squaredLength, 0.0, 1.0) : 0.0;
}

}  // namespace

double signedDistance(const Box& box, const Vec3& point) {
    const Vec3 beyond = (box.min - point).cwiseMax(point - box.max);
    return beyond.cwiseMax(0).norm() + std::min(beyond.maxCoeff(), 0.0);
}

double signedDistance(const Sphere& sphere, const Vec3& point) {
    return (point - sphere.centre).norm() - sphere.radius;
}

double signedDistance(const Capsule& capsule, const Vec3& point) {
    return (point - closestOnSegment(point, capsule.from, capsule.to)).norm() - capsule.radius;
}

double signedDistance(const Plane& plane, const Vec3& point) {
    return plane.normal.normalized().dot(point - plane.point);
}

double signedDistance(const Zone& zone, const Vec3& point) {
    return std::visit([&](const auto& form) { return signedDistance(form, point); }, zone);
}

double distance(const Zone& zone, const Bounds& box) {
    if (const auto* sphere = std::get_if<Sphere>(&zone)) {
        return std::max(0.0, box.exteriorDistance(sphere->centre) - sphere->radius);
    }
    return box.exteriorDistance(boundsOf(zone));
}

Bounds boundsOf(const Zone& zone) {
    if (const auto* sphere = std::get_if<Sphere>(&zone)) return grown(Bounds(sphere->centre), sphere->radius);
    const auto& box = std::get<Box>(zone);
    return {box.min, box.max};
}

Bounds boundsOf(const Capsule& capsule) {
    return grown(Bounds(capsule.from).extend(capsule.to), capsule.radius);
}

Vec3 closestOnSegment(const Vec3& point, const Vec3& from, const Vec3& to) {
    return from + fractionAlong(point, from, to) * (to - from);
}

Vec3 closestOnTriangle(const Vec3& point, const Vec3& a, const Vec3& b, const Vec3& c) {
    const Vec3 normal = (b - a).cross(c - a);
    const double scale = normal.squaredNorm();
    const Vec3 projected(normal.dot((c - b).cross(point - b)), normal.dot((a - c).cross(point - c)),
                         normal.dot((b - a).cross(point - a)));
    const bool flat = scale <= 1e-20 * (b - a).squaredNorm() * (c - a).squaredNorm();
    if (!flat && projected.minCoeff() >= 0 && projected.sum() > 0) return projected / projected.sum();

    // Otherwise it is on a side that the point's projection lies beyond.
    const std::array<const Vec3*, 3> corners{&a, &b, &c};
    Vec3 best = Vec3::UnitX();
    double nearest = (point - a).squaredNorm();
    for (int opposite = 0; opposite < 3; ++opposite) {
        if (!flat && projected[opposite] > 0) continue;
        const int from = (opposite + 1) % 3;
        const int to = (opposite + 2) % 3;
        const double along = fractionAlong(point, *corners[from], *corners[to]);
        const double squared = (*corners[from] + along * (*corners[to] - *corners[from]) - point).squaredNorm();
        if (squared < nearest) {
            nearest = squared;
            best = (1 - along) * Vec3::Unit(from) + along * Vec3::Unit(to);
        }
    }
    return best;
}

}  // namespace supple
