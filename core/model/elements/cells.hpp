#pragma once

#include "core/model/elements/nodal_mesh.hpp"

namespace supple {

/// One connected piece of material in a box of the coarse lattice. As with voxels, limbs that share a box but do not
/// touch have cells and nodes of their own.
struct Cell {
    Vec3i at = Vec3i::Zero();
    Bounds box;
    std::vector<int> voxels;

    /// From 0 to 1 across the box.
    [[nodiscard]] Vec3 local(const Vec3& point) const { return (point - box.min()).cwiseQuotient(box.sizes()); }
};

struct Cells {
    std::vector<Cell> cells;
    NodalMesh mesh;  ///< A hexahedron for each cell, with trilinear weights.
};

/// A base whose voxels nest in the design's cells.
ModelBase makeBaseForCells(const BodyDesign& design, const Progress& progress);

/// As many along the longest side as the options say, or else about as many in all as their quality has.
Cells makeCells(const MaterialGrid& grid, const ModelOptions& options);

/// Fills `mesh.weights`, given the shares of a cell's corners at a point of it.
void weighCorners(Cells& cells, const MaterialGrid& grid,
                  std::array<double, 8> (*shares)(const Cell&, const Vec3& local));

}  // namespace supple
