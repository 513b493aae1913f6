#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/scene/body_spec.hpp"
#include "core/voxel/voxelize.hpp"

namespace supple {

/// A shape filled with voxels of no material yet. Designs that differ only in paint, material or frames share one.
struct Casting {
    Shape shape;
    GridRequest request;
    MaterialGrid grid;
    std::shared_ptr<const Surface> surface;  ///< These two are as in VoxelBody.
    std::vector<GridPoint> vertices;
    /// The surface before it was subdivided, if it is coarse enough for the curve between its vertices to matter.
    Mesh facets;
    std::vector<std::string> warnings;

    Casting(Shape source, GridRequest wanted, Progress progress);
};

/// Makes it, unless one is still in use. The arguments and errors are those of `voxelizeBody`.
std::shared_ptr<const Casting> castBody(const BodyDesign& design, int voxelBudget, const Progress& progress);

}  // namespace supple
