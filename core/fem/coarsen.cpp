#include "core/fem/coarsen.hpp"

#include <algorithm>
#include <tuple>

#include "core/geometry/disjoint_sets.hpp"

namespace supple {
namespace {

Vec3i coarseCell(const Voxel& voxel) {
    return voxel.cell / 2;
}

/// Fills in the coarse voxels' cells, and returns the coarse voxel of each fine one.
std::vector<int> groupVoxels(const MaterialGrid& fine, MaterialGrid& coarse) {
    // A node touches at most eight coarse cells, which the parity of their coordinates tells apart.
    std::vector<int> firstAt(8 * fine.nodes.size(), -1);
    DisjointSets groups(count(fine.voxels));
    for (int index = 0; index < count(fine.voxels); ++index) {
        const Vec3i cell = coarseCell(fine.voxels[index]);
        const int parity = (cell.x() & 1) + 2 * (cell.y() & 1) + 4 * (cell.z() & 1);
        for (const int node : fine.voxels[index].nodes) {
            int& first = firstAt[8 * node + parity];
            if (first < 0) first = index;
            groups.join(first, index);
        }
    }
    std::vector<int> parents(fine.voxels.size());
    for (int index = 0; index < count(fine.voxels); ++index) {
        if (groups.find(index) == index) {
            parents[index] = count(coarse.voxels);
            coarse.voxels.push_back({.cell = coarseCell(fine.voxels[index])});
        }
        parents[index] = parents[groups.find(index)];
    }
    return parents;
}

std::array<double, 8> weightsIn(const MaterialGrid& coarse, int voxel, const Vec3& position) {
    const Voxel& holder = coarse.voxels[voxel];
    return GridPoint{voxel, (position - coarse.position(holder.cell)).cwiseQuotient(coarse.size(holder))}.weights();
}

/// Gives each set of joined corners a node, in order of z.
void numberNodes(MaterialGrid& coarse, DisjointSets& corners) {
    const auto at = [&](int corner) -> Vec3i { return coarse.voxels[corner / 8].cell + cornerOffset(corner % 8); };
    std::vector<std::tuple<int, int, int, int>> roots;
    for (int corner = 0; corner < 8 * count(coarse.voxels); ++corner) {
        if (corners.find(corner) == corner) roots.emplace_back(at(corner).z(), at(corner).y(), at(corner).x(), corner);
    }
    std::ranges::sort(roots);
    for (const auto& [z, y, x, corner] : roots) {
        coarse.voxels[corner / 8].nodes[corner % 8] = count(coarse.nodes);
        coarse.nodes.push_back({Vec3i(x, y, z)});
    }
    for (int corner = 0; corner < 8 * count(coarse.voxels); ++corner) {
        const int root = corners.find(corner);
        coarse.voxels[corner / 8].nodes[corner % 8] = coarse.voxels[root / 8].nodes[root % 8];
    }
}

}  // namespace

CoarseGrid coarsen(const MaterialGrid& fine) {
    CoarseGrid result;
    MaterialGrid& coarse = result.grid;
    for (int axis = 0; axis < 3; ++axis) {
        const std::vector<double>& planes = fine.planes[axis];
        for (int plane = 0; plane + 1 < count(planes); plane += 2) coarse.planes[axis].push_back(planes[plane]);
        coarse.planes[axis].push_back(planes.back());
    }
    const std::vector<int> parents = groupVoxels(fine, coarse);

    // Coarse voxels that share a fine node must share the corners that it is interpolated from.
    std::vector<int> owners(fine.nodes.size(), -1);
    DisjointSets corners(8 * count(coarse.voxels));
    for (int index = 0; index < count(fine.voxels); ++index) {
        const int parent = parents[index];
        for (const int node : fine.voxels[index].nodes) {
            if (owners[node] < 0) owners[node] = parent;
            if (owners[node] == parent) continue;
            const auto weights = weightsIn(coarse, parent, fine.nodePosition(node));
            const Vec3i shift = coarse.voxels[parent].cell - coarse.voxels[owners[node]].cell;
            for (int corner = 0; corner < 8; ++corner) {
                if (weights[corner] > 0)
                    corners.join(8 * parent + corner, 8 * owners[node] + corner + shift.dot(Vec3i(1, 2, 4)));
            }
        }
    }
    numberNodes(coarse, corners);

    for (int node = 0; node < count(fine.nodes); ++node) {
        const auto weights = weightsIn(coarse, owners[node], fine.nodePosition(node));
        for (int corner = 0; corner < 8; ++corner) {
            if (weights[corner] > 0)
                result.interpolation.append(coarse.voxels[owners[node]].nodes[corner], weights[corner]);
        }
        result.interpolation.endRow();
    }
    return result;
}

}  // namespace supple
