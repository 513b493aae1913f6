#include "core/fem/anchors.hpp"

#include <algorithm>

#include "core/geometry/disjoint_sets.hpp"

namespace supple {
namespace {

std::vector<Anchor> connectedPatches(const MaterialGrid& grid, const std::vector<bool>& anchored) {
    DisjointSets sets(count(grid.nodes));
    for (const Voxel& voxel : grid.voxels) {
        int first = -1;
        for (const int node : voxel.nodes) {
            if (!voxel.rigid && !grid.nodes[node].pinned) continue;
            if (first < 0) first = node;
            sets.join(first, node);
        }
    }
    std::vector<Anchor> patches;
    std::vector<int> patchOf(grid.nodes.size());
    for (int node = 0; node < count(grid.nodes); ++node) {
        if (!anchored[node]) continue;
        if (sets.find(node) == node) {
            patchOf[node] = count(patches);
            patches.emplace_back();
        }
        Anchor& patch = patches[patchOf[sets.find(node)]];
        patch.nodes.push_back(node);
        patch.pinned = patch.pinned || grid.nodes[node].pinned;
    }
    return patches;
}

}  // namespace

bool Anchors::deforms(const Voxel& voxel) const {
    return !voxel.rigid && !std::ranges::all_of(voxel.nodes, [&](int node) { return pinned[node]; });
}

Anchors findAnchors(const MaterialGrid& grid) {
    Anchors anchors{.anchored = std::vector<bool>(grid.nodes.size()), .pinned = std::vector<bool>(grid.nodes.size())};
    for (const Voxel& voxel : grid.voxels) {
        for (const int node : voxel.nodes) {
            if (voxel.rigid || grid.nodes[node].pinned) anchors.anchored[node] = true;
        }
    }
    std::vector<Anchor>& patches = anchors.patches;
    patches = connectedPatches(grid, anchors.anchored);
    std::ranges::stable_sort(patches, {},
                             [](const Anchor& patch) { return std::pair(patch.pinned, -count(patch.nodes)); });
    anchors.rigidCount = static_cast<int>(std::ranges::count(patches, false, &Anchor::pinned));

    for (; count(patches) > anchors.rigidCount + Anchors::mostPinnedPatches; patches.pop_back()) {
        std::vector<int>& largest = patches[anchors.rigidCount].nodes;
        largest.insert(largest.end(), patches.back().nodes.begin(), patches.back().nodes.end());
    }
    for (const Anchor& patch : patches) {
        for (const int node : patch.nodes) anchors.pinned[node] = patch.pinned;
    }
    return anchors;
}

Eigen::VectorXd stiffenedModuli(const MaterialGrid& grid, const Anchors& anchors) {
    constexpr double contrast = 1e4;
    double touching = 0;
    for (const Voxel& voxel : grid.voxels) {
        const bool touches =
            std::ranges::any_of(voxel.nodes, [&](int node) { return anchors.anchored[node] && !anchors.pinned[node]; });
        if (touches && !voxel.rigid) touching = std::max(touching, voxel.material.young);
    }
    Eigen::VectorXd moduli(grid.voxels.size());
    for (int index = 0; index < count(grid.voxels); ++index) {
        const Voxel& voxel = grid.voxels[index];
        moduli[index] = voxel.rigid && touching > 0 ? contrast * touching : voxel.material.young;
    }
    return moduli;
}

}  // namespace supple
