#pragma once

#include "core/fem/quadrature.hpp"
#include "core/scene/rig.hpp"
#include "core/scene/voxel_body.hpp"

// The artist's weights, carried from a file's vertices to all of a body.
namespace supple {

/// The artist's weights for each vertex of the rig's surface, once that has been subdivided.
SkinWeights weighVertices(const Rig& rig, const Surface& fine);

/// Near the surface a node's weights are those of the vertices around it, and inside they are harmonic.
SkinWeights weighNodes(const VoxelBody& matter, const Quadrature& quadrature, const SkinWeights& vertexWeights,
                       int joints, const Progress& progress);

}  // namespace supple
