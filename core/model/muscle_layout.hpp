#pragma once

#include "core/fem/musculature.hpp"
#include "core/fem/quadrature.hpp"
#include "core/scene/voxel_body.hpp"

namespace supple {

/// Throws InputError, with the key, for a zone that meets no material.
Musculature layMuscles(const std::vector<Muscle>& muscles, const VoxelBody& matter, const Quadrature& quadrature,
                       const Progress& progress);

}  // namespace supple
