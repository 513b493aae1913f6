#include "core/scene/barrier.hpp"

#include <algorithm>

namespace supple {

std::optional<Barrier> barrierOf(const ColliderSpec& collider, int index, const Pose& pose, double size) {
    constexpr double liftedDepth = 0.015;  // Sizes.
    constexpr double boundless = 1e12;     // Sizes.
    Barrier barrier{.collider = index, .pose = pose, .depth = liftedDepth * size};
    const auto lay = [&](const Vec3& centre, const Vec3& axis) {
        barrier.pose.translate(centre);
        if (axis.isZero(0)) return;
        Mat3 axes;
        axes << axis.unitOrthogonal(), axis.normalized(), axis.unitOrthogonal().cross(axis.normalized());
        barrier.pose.rotate(axes);
    };
    if (const auto* plane = std::get_if<Plane>(&collider.form)) {
        lay(plane->point - size * plane->normal.normalized(), plane->normal);
        barrier.half = size * Vec3(boundless, 1, boundless);
    } else if (const auto* box = std::get_if<Box>(&collider.form)) {
        lay((box->min + box->max) / 2, Vec3::Zero());
        barrier.half = (box->max - box->min) / 2;
    } else if (const auto* sphere = std::get_if<Sphere>(&collider.form)) {
        lay(sphere->centre, Vec3::Zero());
        barrier.radius = sphere->radius;
    } else if (const auto* capsule = std::get_if<Capsule>(&collider.form)) {
        lay((capsule->from + capsule->to) / 2, capsule->to - capsule->from);
        barrier.half.y() = (capsule->to - capsule->from).norm() / 2;
        barrier.radius = capsule->radius;
    } else {
        return std::nullopt;
    }
    return barrier;
}

// render/shaders/skin_vertices.glsl does the same.
Vec3 liftedOut(std::span<const Barrier> barriers, Vec3 point) {
    for (const Barrier& barrier : barriers) {
        const Vec3 own = barrier.pose.linear().transpose() * (point - barrier.pose.translation());
        const Vec3 beyond = own.cwiseAbs() - barrier.half;
        int nearest = 0;
        const double inside = beyond.maxCoeff(&nearest);
        const Vec3 outside = beyond.cwiseMax(0);
        const double depth = barrier.radius - (inside > 0 ? outside.norm() : inside);
        const double lift = std::min(depth, 2 * barrier.depth - depth);
        if (!(lift > 0)) continue;
        const Vec3 way = inside > 0 ? outside.normalized() : Vec3::Unit(nearest);
        point += lift * (barrier.pose.linear() * way.cwiseProduct(own.cwiseSign()));
    }
    return point;
}

}  // namespace supple
