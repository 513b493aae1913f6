#pragma once

#include <optional>
#include <span>

#include "core/scene/environment.hpp"

namespace supple {

/// A collider that a body bears on, as a box with rounded edges. Contact holds only some points of the body, so the
/// visible surface between them is lifted out of it.
struct Barrier {
    static constexpr int most = 8;  ///< For one body.

    int collider = 0;
    Pose pose = Pose::Identity();
    Vec3 half = Vec3::Zero();  ///< m: the box's extents from its centre,
    double radius = 0;         ///< and how far the surface lies beyond them.
    /// m: the deepest that is lifted right out. What lies twice as deep is a real overlap, and is left to be seen.
    double depth = 0;

    bool operator==(const Barrier& other) const {
        return pose.matrix() == other.pose.matrix() && half == other.half && radius == other.radius &&
               depth == other.depth;
    }
};

/// For a body of that size. There is none for a mesh.
std::optional<Barrier> barrierOf(const ColliderSpec& collider, int index, const Pose& pose, double size);

Vec3 liftedOut(std::span<const Barrier> barriers, Vec3 point);

}  // namespace supple
