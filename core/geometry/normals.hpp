#pragma once

#include <vector>

#include "core/geometry/surface.hpp"

namespace supple {

/// In radians, at the triangle's corner 0, 1 or 2.
double cornerAngle(const Mesh& mesh, const Triangle& triangle, int corner);

/// The mean of the triangles' normals around each vertex, weighted by angle. Vertices at one position get the same
/// result, which has unit length, or is zero where the normals cancel.
std::vector<Vec3> vertexNormals(const Mesh& mesh);

/// Replaces the normals by ones that are smooth across seams, and sharp where triangles meet at more than
/// `creaseDegrees`. Vertices on a crease are duplicated with their attributes.
void computeNormals(Surface& surface, double creaseDegrees = 50);

}  // namespace supple
