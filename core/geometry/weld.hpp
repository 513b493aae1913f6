#pragma once

#include <vector>

#include "core/geometry/mesh.hpp"

namespace supple {

/// For each position, the lowest index of one that is the same. With a `tolerance`, positions count as the same when
/// they round to the same multiple of it.
std::vector<int> weldIndices(const std::vector<Vec3>& positions, double tolerance = 0);

/// The mesh with its seams closed. Triangles keep their order; unused vertices are dropped.
Mesh welded(const Mesh& mesh, double tolerance = 0);

}  // namespace supple
