#pragma once

#include "core/fem/quadrature.hpp"
#include "core/scene/rig.hpp"
#include "core/scene/voxel_body.hpp"

// The artist's weights, carried from a file's vertices to all of a body.
namespace supple {

/// The rig's surface with a part for each triangle, so that its triangles can be told apart once they are subdivided.
Surface withTrianglesAsParts(const Rig& rig);

/// Interpolates the weights for a scaled and subdivided copy of that surface, and gives the copy its true parts.
SkinWeights weighVertices(const Rig& rig, Surface& fine);

/// Near the surface a node's weights are those of the vertices around it, and inside they are harmonic.
SkinWeights weighNodes(const VoxelBody& matter, const Quadrature& quadrature, const SkinWeights& vertexWeights,
                       int joints, const Progress& progress);

}  // namespace supple
