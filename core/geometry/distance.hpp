#pragma once

#include "core/geometry/primitives.hpp"

namespace supple {

/// The distance from `point` to the shape's surface, negative inside.
double signedDistance(const Box& box, const Vec3& point);
double signedDistance(const Sphere& sphere, const Vec3& point);
double signedDistance(const Capsule& capsule, const Vec3& point);
double signedDistance(const Plane& plane, const Vec3& point);
double signedDistance(const Zone& zone, const Vec3& point);

/// The distance between a zone and a box; zero if they meet.
double distance(const Zone& zone, const Bounds& box);

Bounds boundsOf(const Zone& zone);
Bounds boundsOf(const Capsule& capsule);

Vec3 closestOnSegment(const Vec3& point, const Vec3& from, const Vec3& to);

/// The barycentric coordinates of the point of triangle abc that is nearest to `point`.
Vec3 closestOnTriangle(const Vec3& point, const Vec3& a, const Vec3& b, const Vec3& c);

/// The box grown by `margin` on every side.
inline Bounds grown(const Bounds& box, double margin) {
    return {box.min() - Vec3::Constant(margin), box.max() + Vec3::Constant(margin)};
}

}  // namespace supple
