#include "core/geometry/ridges.hpp"

#include <algorithm>
#include <cmath>

#include "core/geometry/edges.hpp"
#include "core/geometry/measure.hpp"

namespace supple {

std::vector<Ridge> findRidges(const Mesh& mesh, double minAngle) {
    std::vector<Ridge> ridges;
    Edges(mesh).forEach([&](std::span<const EdgeUse> uses) {
        if (uses.size() > 2) return;
        const int low = uses.front().low;
        const int high = uses.front().high;
        const Vec3 along = (mesh.positions[high] - mesh.positions[low]).normalized();
        const auto across = [&](const EdgeUse& use) -> Vec3 {
            const Triangle& triangle = mesh.triangles[use.triangle];
            const Vec3 apex =
                mesh.positions[triangle[0] + triangle[1] + triangle[2] - low - high] - mesh.positions[low];
            return apex - apex.dot(along) * along;
        };
        const Vec3 first = across(uses.front());
        const Vec3 second = across(uses.back());
        if (first.norm() * second.norm() == 0) return;
        const double angle = std::atan2(first.cross(second).norm(), -first.dot(second));
        if (angle <= minAngle) return;
        const Vec3 outward = -(first.normalized() + second.normalized()).normalized();
        const Vec3 normal = areaVector(mesh, mesh.triangles[uses.front().triangle]).normalized();
        ridges.push_back({.vertices = {low, high},
                          .triangles = {uses.front().triangle, uses.back().triangle},
                          .outward = outward,
                          .angle = angle,
                          .radius = (first.norm() + second.norm()) / (2 * angle),
                          .convex = outward.dot(normal) > -1e-9});
    });
    return ridges;
}

}  // namespace supple
