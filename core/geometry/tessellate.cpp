#include "core/geometry/tessellate.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace supple {

namespace {

Surface asOnePart(Surface surface) {
    surface.parts = {{.triangleCount = count(surface.mesh.triangles)}};
    return surface;
}

void addSide(Surface& surface, const Box& box, const Vec3i& cuts, int axis, bool high) {
    const int u = (axis + (high ? 1 : 2)) % 3;
    const int v = (axis + (high ? 2 : 1)) % 3;
    const int first = count(surface.mesh.positions);
    for (int j = 0; j <= cuts[v]; ++j) {
        for (int i = 0; i <= cuts[u]; ++i) {
            Vec3 position = high ? box.max : box.min;
            position[u] = std::lerp(box.min[u], box.max[u], static_cast<double>(i) / cuts[u]);
            position[v] = std::lerp(box.min[v], box.max[v], static_cast<double>(j) / cuts[v]);
            surface.mesh.positions.push_back(position);
            surface.normals.emplace_back((high ? 1.0F : -1.0F) * Vec3f::Unit(axis));
            if (i == cuts[u] || j == cuts[v]) continue;
            const int corner = first + i + (j * (cuts[u] + 1));
            const int above = corner + cuts[u] + 1;
            surface.mesh.triangles.push_back({corner, corner + 1, above + 1});
            surface.mesh.triangles.push_back({corner, above + 1, above});
        }
    }
}

}  // namespace

Surface tessellate(const Box& box, double maxEdge) {
    const Vec3i cuts = ((box.max - box.min) * std::numbers::sqrt2 / maxEdge).array().ceil().max(1).cast<int>();
    Surface surface;
    for (int axis = 0; axis < 3; ++axis) {
        for (const bool high : {false, true}) addSide(surface, box, cuts, axis, high);
    }
    return asOnePart(std::move(surface));
}

Surface tessellate(const Sphere& sphere, int segments) {
    return tessellate(Capsule{.from = sphere.centre, .to = sphere.centre, .radius = sphere.radius}, segments);
}

Surface tessellate(const Capsule& capsule, int segments) {
    const bool round = capsule.from == capsule.to;
    const Vec3 axis = round ? Vec3::UnitY() : (capsule.to - capsule.from).normalized();
    const Vec3 u = axis.unitOrthogonal();
    const Vec3 v = axis.cross(u);
    const double step = 2 * std::numbers::pi / segments;

    Surface surface;
    const auto addVertex = [&](const Vec3& centre, const Vec3& normal) {
        surface.mesh.positions.emplace_back(centre + capsule.radius * normal);
        surface.normals.emplace_back(normal.cast<float>());
    };
    const auto addRing = [&](const Vec3& centre, int latitude) {
        for (int i = 0; i < segments; ++i) {
            const Vec3 outward = std::cos(i * step) * u + std::sin(i * step) * v;
            addVertex(centre, std::cos(latitude * step) * outward + std::sin(latitude * step) * axis);
        }
    };
    const int quarter = segments / 4;
    for (int latitude = 1 - quarter; latitude <= 0; ++latitude) addRing(capsule.from, latitude);
    for (int latitude = round ? 1 : 0; latitude < quarter; ++latitude) addRing(capsule.to, latitude);
    const int south = count(surface.mesh.positions);
    addVertex(capsule.from, -axis);
    addVertex(capsule.to, axis);

    const int lastRing = south - segments;
    for (int i = 0; i < segments; ++i) {
        const int next = (i + 1) % segments;
        surface.mesh.triangles.push_back({south, next, i});
        for (int ring = 0; ring < lastRing; ring += segments) {
            surface.mesh.triangles.push_back({ring + i, ring + next, ring + segments + next});
            surface.mesh.triangles.push_back({ring + i, ring + segments + next, ring + segments + i});
        }
        surface.mesh.triangles.push_back({south + 1, lastRing + i, lastRing + next});
    }
    return asOnePart(std::move(surface));
}

}  // namespace supple
