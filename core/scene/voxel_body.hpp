#pragma once

#include <memory>
#include <vector>

#include "core/base/progress.hpp"
#include "core/scene/body_spec.hpp"
#include "core/voxel/grid.hpp"

namespace supple {

struct Casting;

/// A design turned into matter, in rest space.
struct VoxelBody {
    std::shared_ptr<const Casting> casting;
    std::shared_ptr<const Surface> surface;  ///< Scaled, and subdivided until it can bend.
    std::vector<GridPoint> vertices;         ///< Where each vertex of the surface lies in the grid.
    MaterialGrid grid;                       ///< With regions, strokes and pins applied.
    /// For each of the design's loads, the share of its force that each node takes. The shares sum to one.
    std::vector<Eigen::VectorXd> loadShares;
};

/// Voxelizes a design whose meshes are loaded, into about `voxelBudget` voxels unless it names a resolution.
/// Throws InputError for a shape with no extent, a load that meets no surface, or a grid past the limits.
VoxelBody voxelizeBody(const BodyDesign& design, int voxelBudget, const Progress& progress = {});

/// The nodes that a pin on `zone` would hold, in ascending order. None if it meets no material.
std::vector<int> nodesHeldBy(const VoxelBody& matter, const Zone& zone);

}  // namespace supple
