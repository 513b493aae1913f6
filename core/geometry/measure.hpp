#pragma once

#include "core/geometry/mesh.hpp"

namespace supple {

/// The triangle's area times its unit normal, which follows the right-hand rule.
inline Vec3 areaVector(const Mesh& mesh, const Triangle& triangle) {
    const Vec3& first = mesh.positions[triangle[0]];
    return (mesh.positions[triangle[1]] - first).cross(mesh.positions[triangle[2]] - first) / 2;
}

inline Vec3 centroid(const Mesh& mesh, const Triangle& triangle) {
    return (mesh.positions[triangle[0]] + mesh.positions[triangle[1]] + mesh.positions[triangle[2]]) / 3;
}

inline Vec3 pointOn(const Mesh& mesh, const Triangle& triangle, const Vec3& barycentric) {
    return barycentric[0] * mesh.positions[triangle[0]] + barycentric[1] * mesh.positions[triangle[1]] +
           barycentric[2] * mesh.positions[triangle[2]];
}

inline Bounds boundsOf(const Mesh& mesh, const Triangle& triangle) {
    return Bounds(mesh.positions[triangle[0]]).extend(mesh.positions[triangle[1]]).extend(mesh.positions[triangle[2]]);
}

inline double area(const Mesh& mesh) {
    double sum = 0;
    for (const Triangle& triangle : mesh.triangles) sum += areaVector(mesh, triangle).norm();
    return sum;
}

/// The enclosed volume, negative if the mesh is inside out. An open mesh is closed towards the centre of its bounds.
inline double signedVolume(const Mesh& mesh) {
    const Vec3 centre = mesh.bounds().center();
    double sum = 0;
    for (const Triangle& triangle : mesh.triangles) {
        sum += areaVector(mesh, triangle).dot(mesh.positions[triangle[0]] - centre) / 3;
    }
    return sum;
}

}  // namespace supple
