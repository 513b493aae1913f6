#pragma once

#include <span>

#include "core/geometry/mesh.hpp"
#include "core/voxel/grid.hpp"

namespace supple {

/// Triangles between material points.
struct Lining {
    std::vector<GridPoint> points;
    std::vector<Triangle> triangles;

    /// m³: what it encloses with its points at `positions`. Writes the derivative by each.
    double volume(std::span<const Vec3> positions, std::span<Vec3> gradient) const;
};

/// The walls of the spaces that the material closes in, with about one point for each node on them. They face into the
/// material. It is empty if there is no such space as large as a voxel.
Lining lineCavities(const MaterialGrid& grid);

}  // namespace supple
