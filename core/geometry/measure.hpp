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

inline Bounds boundsOf(const Mesh& mesh, const Triangle& triangle) {
    return Bounds(mesh.positions[triangle[0]]).extend(mesh.positions[triangle[1]]).extend(mesh.positions[triangle[2]]);
}

double area(const Mesh& mesh);

/// The enclosed volume, negative if the mesh is inside out. An open mesh is closed towards the centre of its bounds.
double signedVolume(const Mesh& mesh);

}  // namespace supple
