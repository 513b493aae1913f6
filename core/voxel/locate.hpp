#pragma once

#include "core/voxel/grid.hpp"

namespace supple {

/// The rest point `point` in the voxel whose material is nearest to it; `restPosition` of the result is `point`.
/// For a point on the surface, the outward `normal` picks the right side of a narrow gap.
GridPoint locate(const MaterialGrid& grid, const Vec3& point, const Vec3& normal = Vec3::Zero());

}  // namespace supple
