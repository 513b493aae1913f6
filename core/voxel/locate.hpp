#pragma once

#include <tuple>
#include <vector>

#include "core/voxel/grid.hpp"

namespace supple {

/// The rest point `point` in the voxel whose material is nearest to it; `restPosition` of the result is `point`.
/// For a point on the surface, the outward `normal` picks the right side of a narrow gap.
GridPoint locate(const MaterialGrid& grid, const Vec3& point, const Vec3& normal = Vec3::Zero());

/// The voxels whose cells meet `bounds`, in ascending order.
std::vector<int> voxelsWithin(const MaterialGrid& grid, const Bounds& bounds);

/// The distance from a rest point to the nearest solid subcell of a voxel.
double distanceToMaterial(const MaterialGrid& grid, int voxel, const Vec3& point);

/// The order of a grid's voxels and nodes.
inline bool comesBefore(const Vec3i& a, const Vec3i& b) {
    return std::tie(a.z(), a.y(), a.x()) < std::tie(b.z(), b.y(), b.x());
}

}  // namespace supple
