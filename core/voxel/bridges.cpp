#include <algorithm>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

#include "core/geometry/disjoint_sets.hpp"
#include "core/voxel/locate.hpp"
#include "core/voxel/topology.hpp"

namespace supple {

namespace {

/// Every surface has a block of this many subcells near it, so a smaller part serves none.
constexpr int smallestPart = 8;

/// In voxels. Parts this close are joined wherever they are about as close, so that a button sits firmly.
constexpr double closeFit = 0.75;
constexpr double closeFitSpread = 0.3;

using VoxelPair = std::pair<int, int>;

struct Bridge {
    VoxelPair parts;
    Vec3i from;
    Vec3i to;
    double length = 0;
};

bool removeSpecks(Subcells& solid, const Pieces& pieces) {
    std::vector<int> sizes(pieces.voxels.size(), 0);
    for (int voxel = 0; voxel < count(sizes); ++voxel) {
        sizes[pieces.parts[voxel]] += std::popcount(pieces.voxels[voxel].occupancy);
    }
    const int least = std::min(smallestPart, std::ranges::max(sizes));
    bool removed = false;
    for (int index = 0; index < count(sizes); ++index) {
        if (sizes[pieces.parts[index]] >= least) continue;
        const Voxel& voxel = pieces.voxels[index];
        forEachBit(voxel.occupancy, [&](int bit) { solid.clear(subcellsPerSide * voxel.cell + subcellOffset(bit)); });
        removed = true;
    }
    return removed;
}

/// Voxels of different parts that face each other: all spread through the empty cells at once until they meet.
std::vector<VoxelPair> facingVoxels(const Pieces& pieces, const Vec3i& cells) {
    std::vector<VoxelPair> pairs;
    const auto note = [&](int a, int b) {
        if (pieces.parts[a] != pieces.parts[b]) pairs.emplace_back(std::min(a, b), std::max(a, b));
    };
    const Vec3i strides(1, cells.x(), cells.x() * cells.y());
    std::vector<int> owners(cells.prod(), -1);
    std::vector<int> queue;
    const auto claim = [&](int cell, int voxel) {
        if (owners[cell] >= 0) return note(owners[cell], voxel);
        owners[cell] = voxel;
        queue.push_back(cell);
    };
    for (int voxel = 0; voxel < count(pieces.voxels); ++voxel) claim(pieces.voxels[voxel].cell.dot(strides), voxel);
    for (int head = 0; head < count(queue); ++head) {
        const int cell = queue[head];
        for (int axis = 0; axis < 3; ++axis) {
            const int along = cell / strides[axis] % cells[axis];
            if (along > 0) claim(cell - strides[axis], owners[cell]);
            if (along + 1 < cells[axis]) claim(cell + strides[axis], owners[cell]);
        }
    }
    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    return pairs;
}

Vec3i nearestSubcell(const Voxel& voxel, const Vec3i& target) {
    Vec3i best = Vec3i::Zero();
    int least = std::numeric_limits<int>::max();
    forEachBit(voxel.occupancy, [&](int bit) {
        const Vec3i subcell = subcellsPerSide * voxel.cell + subcellOffset(bit);
        if (const int squared = (subcell - target).squaredNorm(); squared < least) {
            least = squared;
            best = subcell;
        }
    });
    return best;
}

std::vector<Bridge> possibleBridges(const Lattice& lattice, const Pieces& pieces) {
    std::vector<Bridge> bridges;
    for (const auto& [a, b] : facingVoxels(pieces, lattice.cells())) {
        Vec3i from = nearestSubcell(pieces.voxels[a], subcellsPerSide * pieces.voxels[b].cell + Vec3i::Ones());
        const Vec3i to = nearestSubcell(pieces.voxels[b], from);
        from = nearestSubcell(pieces.voxels[a], to);
        bridges.push_back({.parts = std::minmax(pieces.parts[a], pieces.parts[b]),
                           .from = from,
                           .to = to,
                           .length = (lattice.centre(from) - lattice.centre(to)).norm()});
    }
    std::ranges::stable_sort(bridges, {}, &Bridge::length);
    return bridges;
}

/// Blocks that are at most one step apart overlap, so the bridge is connected through faces.
void build(Subcells& solid, const Bridge& bridge) {
    const Vec3i span = bridge.to - bridge.from;
    const int steps = std::max(1, span.cwiseAbs().maxCoeff());
    for (int step = 0; step <= steps; ++step) solid.setBlock(bridge.from + span * step / steps);
}

}  // namespace

double joinParts(Subcells& solid, const Lattice& lattice, Pieces& pieces) {
    if (!pieces.connected() && removeSpecks(solid, pieces)) pieces = Pieces(solid);
    if (pieces.connected()) return 0;

    // Kruskal's spanning tree of the parts.
    DisjointSets joined(count(pieces.voxels));
    std::map<VoxelPair, double> closeFits;
    double longest = 0;
    for (const Bridge& bridge : possibleBridges(lattice, pieces)) {
        if (joined.join(bridge.parts.first, bridge.parts.second)) {
            if (bridge.length < closeFit * lattice.spacing) closeFits[bridge.parts] = bridge.length;
            longest = bridge.length;
            build(solid, bridge);
        } else if (const auto fit = closeFits.find(bridge.parts); fit != closeFits.end()) {
            if (bridge.length < fit->second + (closeFitSpread * lattice.spacing)) build(solid, bridge);
        }
    }
    pieces = Pieces(solid);
    return longest;
}

}  // namespace supple
