#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "core/base/vector.hpp"
#include "core/material/material.hpp"

namespace supple {

/// Each voxel records which of its 4×4×4 subcells hold material.
constexpr int subcellsPerSide = 4;

/// The offset of a voxel's corner `corner` (0 to 7) from its lowest one: x is bit 0, y bit 1 and z bit 2.
inline Vec3i cornerOffset(int corner) {
    return {corner & 1, (corner >> 1) & 1, (corner >> 2) & 1};
}

/// One connected piece of material in a lattice cell. Pieces that share a cell but do not touch are separate voxels.
struct Voxel {
    Vec3i cell = Vec3i::Zero();
    std::array<int, 8> nodes{};
    std::uint64_t occupancy = 0;  ///< Bit x + 4y + 16z is set where that subcell is solid. Never zero.
    Material material;
    bool rigid = false;
    /// Along its passive fibres, and as long as the root of their modulus over the material's.
    Vec3f fibre = Vec3f::Zero();

    [[nodiscard]] double fill() const { return std::popcount(occupancy) / 64.0; }
};

/// A voxel corner. Voxels share one only where their material is connected, so several may lie at one lattice point.
struct GridNode {
    Vec3i at = Vec3i::Zero();
    bool pinned = false;
};

/// A material point: a voxel, and coordinates that run from 0 to 1 across it (and beyond, for a point outside it).
struct GridPoint {
    int voxel = 0;
    Vec3 local = Vec3::Zero();

    /// The trilinear weights of the voxel's corners.
    [[nodiscard]] std::array<double, 8> weights() const {
        std::array<double, 8> result{};
        for (int corner = 0; corner < 8; ++corner) {
            result[corner] = ((corner & 1) != 0 ? local.x() : 1 - local.x()) *
                             ((corner & 2) != 0 ? local.y() : 1 - local.y()) *
                             ((corner & 4) != 0 ? local.z() : 1 - local.z());
        }
        return result;
    }
};

/// A body's material in rest space, in metres. The lattice is rectilinear: nearly even, with planes laid on the flat
/// faces of the shape, its regions and its pins.
struct MaterialGrid {
    std::array<std::vector<double>, 3> planes;  ///< Ascending coordinates along each axis.
    std::vector<Voxel> voxels;                  ///< Sorted by cell: z, then y, then x.
    std::vector<GridNode> nodes;                ///< Sorted likewise.
    double spacing = 0;                         ///< The typical distance between planes.

    [[nodiscard]] Vec3 position(const Vec3i& at) const {
        return {planes[0][at.x()], planes[1][at.y()], planes[2][at.z()]};
    }
    [[nodiscard]] Vec3 nodePosition(int node) const { return position(nodes[node].at); }
    [[nodiscard]] Vec3 size(const Voxel& voxel) const {
        return position(voxel.cell + Vec3i::Ones()) - position(voxel.cell);
    }
    [[nodiscard]] double volume(const Voxel& voxel) const { return size(voxel).prod() * voxel.fill(); }
    [[nodiscard]] Vec3 restPosition(const GridPoint& point) const {
        const Voxel& voxel = voxels[point.voxel];
        return position(voxel.cell) + size(voxel).cwiseProduct(point.local);
    }
};

}  // namespace supple
