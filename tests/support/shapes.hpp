#pragma once

#include <algorithm>
#include <initializer_list>

#include "core/geometry/subdivide.hpp"
#include "core/geometry/tessellate.hpp"

namespace supple::test {

/// A cube from `low` to `high` on every axis, with four vertices of its own for each side.
inline Mesh cubeMesh(double low, double high) {
    return tessellate(Box{.min = Vec3::Constant(low), .max = Vec3::Constant(high)}).mesh;
}

inline Mesh boxMesh(const Vec3& min, const Vec3& max) {
    return tessellate(Box{.min = min, .max = max}).mesh;
}

inline Mesh ballMesh(const Vec3& centre, double radius, int segments = 32) {
    return tessellate(Sphere{.centre = centre, .radius = radius}, segments).mesh;
}

/// A square in the plane y = 0 that faces up.
inline Mesh sheetMesh(double half) {
    return {.positions = {{-half, 0, -half}, {-half, 0, half}, {half, 0, half}, {half, 0, -half}},
            .triangles = {{0, 1, 2}, {0, 2, 3}}};
}

inline Mesh insideOut(Mesh mesh) {
    for (Triangle& triangle : mesh.triangles) std::swap(triangle[1], triangle[2]);
    return mesh;
}

inline Mesh together(std::initializer_list<Mesh> meshes) {
    Mesh whole;
    for (const Mesh& mesh : meshes) append(whole, mesh);
    return whole;
}

inline Mesh moved(Mesh mesh, const Pose& pose) {
    for (Vec3& position : mesh.positions) position = pose * position;
    return mesh;
}

/// A turn that lines nothing up with the axes.
inline Pose askew() {
    return Pose(Eigen::AngleAxisd(0.7, Vec3(1, 2, 3).normalized()));
}

}  // namespace supple::test
