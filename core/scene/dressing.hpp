#pragma once

#include <vector>

#include "core/scene/outline.hpp"
#include "core/scene/voxel_body.hpp"

namespace supple {

// The stages that apply a design to its bare grid.

/// Pins the nodes that the design's pins hold, and warns of a pin that holds none.
void applyPins(VoxelBody& matter, const std::vector<Pin>& pins, const Progress& progress);

/// Gives each voxel the mix of the materials in it, and pins what is painted so.
void applyMaterials(MaterialGrid& grid, const BodyDesign& design, const Progress& progress);

/// Spreads each load over the outer surface in its zone. Throws InputError if there is none.
std::vector<Eigen::VectorXd> shareLoads(const MaterialGrid& grid, const Outline& outline,
                                        const std::vector<Load>& loads, const Progress& progress);

/// How far from a zone a point may be and still count as on its boundary: a mesh's coordinates have single precision.
inline double zoneTolerance(const MaterialGrid& grid) {
    double largest = 0;
    for (const std::vector<double>& planes : grid.planes) largest = std::max({largest, -planes.front(), planes.back()});
    return std::min(2e-7 * largest, 0.005 * grid.spacing);
}

}  // namespace supple
