#pragma once

#include <vector>

#include "core/geometry/mesh.hpp"

namespace supple {

/// For each position, the lowest index of one that is the same. With a `tolerance`, positions count as the same when
/// they round to the same multiple of it.
std::vector<int> weldIndices(const std::vector<Vec3>& positions, double tolerance = 0);

/// The mesh with its seams closed. Triangles keep their order; unused vertices are dropped.
Mesh welded(const Mesh& mesh, double tolerance = 0);

/// The same, for a mesh from a file, whose exporter may have rounded the two sides of a seam differently.
inline Mesh weldedAtSeams(const Mesh& mesh) {
    return welded(mesh, 1e-6 * mesh.bounds().sizes().norm());
}

}  // namespace supple
