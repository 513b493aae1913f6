#pragma once

#include "core/geometry/mesh.hpp"

namespace supple {

/// The Green coordinates of a point in a closed cage that faces outwards (Lipman, Levin and Cohen-Or 2008): a column
/// for each vertex and then for each triangle. The point is the sum of the vertices and unit normals times the last
/// row; the first three rows are that row's gradient. Outside the cage, the vertices' coordinates sum to zero and not
/// one.
Eigen::Matrix4Xd greenCoordinates(const Mesh& cage, const Vec3& point);

}  // namespace supple
