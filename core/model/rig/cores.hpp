#pragma once

#include "core/model/rig/rig_binding.hpp"

namespace supple {

/// The nodes that keep to the skinning: those along the bones that are not released, out to `thickness` times the
/// distance to the surface. A bone runs from its joint to each child or, failing that, through the flesh that it moves.
/// It holds only nodes on which it has weight, since rigs also have bones that pass through other parts.
std::vector<bool> findCores(const VoxelBody& matter, const RigBinding& rig, double thickness);

/// Gives each released joint some points of its flesh.
void placeMarkers(const VoxelBody& matter, RigBinding& rig);

}  // namespace supple
