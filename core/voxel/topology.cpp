#include "core/voxel/topology.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/geometry/disjoint_sets.hpp"
#include "core/voxel/locate.hpp"

namespace supple {

namespace {

/// For each axis, the subcells on a voxel's lower face, and the distance in bits to the next subcell.
constexpr std::array<std::uint64_t, 3> lowerFace{0x1111111111111111, 0x000F000F000F000F, 0x000000000000FFFF};
constexpr std::array<unsigned, 3> bitStep{1, 4, 16};

/// The subcells that faces lead to from the lowest one.
std::uint64_t firstPiece(std::uint64_t occupancy) {
    if (~occupancy == 0) return occupancy;
    std::uint64_t piece = occupancy & (~occupancy + 1);
    for (std::uint64_t before = 0; piece != before;) {
        before = piece;
        for (int axis = 0; axis < 3; ++axis) {
            const std::uint64_t up = (piece << bitStep[axis]) & ~lowerFace[axis];
            const std::uint64_t down = (piece & ~lowerFace[axis]) >> bitStep[axis];
            piece |= (up | down) & occupancy;
        }
    }
    return piece;
}

bool meet(const Voxel& lower, const Voxel& upper, int axis) {
    return ((lower.occupancy >> (3 * bitStep[axis])) & upper.occupancy & lowerFace[axis]) != 0;
}

}  // namespace

Pieces::Pieces(const Subcells& solid) {
    solid.forEachCell([&](const Vec3i& cell, std::uint64_t occupancy) {
        for (; occupancy != 0; occupancy &= ~voxels.back().occupancy) {
            voxels.push_back({.cell = cell, .occupancy = firstPiece(occupancy)});
        }
    });
    DisjointSets sets(count(voxels));
    for (int axis = 0; axis < 3; ++axis) {
        int first = 0;
        for (int lower = 0; lower < count(voxels); ++lower) {
            const Vec3i cell = voxels[lower].cell + Vec3i::Unit(axis);
            while (first < count(voxels) && comesBefore(voxels[first].cell, cell)) ++first;
            for (int upper = first; upper < count(voxels) && voxels[upper].cell == cell; ++upper) {
                if (!meet(voxels[lower], voxels[upper], axis)) continue;
                links.push_back({.lower = lower, .upper = upper, .axis = axis});
                sets.join(lower, upper);
            }
        }
    }
    for (int voxel = 0; voxel < count(voxels); ++voxel) parts.push_back(sets.find(voxel));
}

bool Pieces::connected() const {
    return std::ranges::all_of(parts, [](int part) { return part == 0; });
}

MaterialGrid makeGrid(Lattice lattice, Pieces pieces) {
    MaterialGrid grid{
        .planes = std::move(lattice.planes), .voxels = std::move(pieces.voxels), .spacing = lattice.spacing};
    const int slots = 8 * count(grid.voxels);
    DisjointSets corners(slots);
    for (const Pieces::Link& link : pieces.links) {
        for (int corner = 0; corner < 8; ++corner) {
            if (cornerOffset(corner)[link.axis] != 0) continue;
            corners.join((8 * link.lower) + corner + (1 << link.axis), (8 * link.upper) + corner);
        }
    }

    const auto pointOf = [&](int slot) -> Vec3i { return grid.voxels[slot / 8].cell + cornerOffset(slot % 8); };
    std::vector<int> roots;
    for (int slot = 0; slot < slots; ++slot) {
        if (corners.find(slot) == slot) roots.push_back(slot);
    }
    std::ranges::stable_sort(roots, [&](int a, int b) { return comesBefore(pointOf(a), pointOf(b)); });
    for (const int root : roots) {
        grid.voxels[root / 8].nodes[root % 8] = count(grid.nodes);
        grid.nodes.push_back({.at = pointOf(root)});
    }
    for (int slot = 0; slot < slots; ++slot) {
        const int root = corners.find(slot);
        grid.voxels[slot / 8].nodes[slot % 8] = grid.voxels[root / 8].nodes[root % 8];
    }
    return grid;
}

}  // namespace supple
