#pragma once

#include <functional>
#include <map>

#include "core/voxel/grid.hpp"

namespace supple::test {

/// Full cubic voxels from the origin, wherever `solid` says so. With `clamped`, the nodes at x = 0 are pinned.
inline MaterialGrid blockGrid(const Vec3i& cells, double spacing, const Material& material, bool clamped,
                              const std::function<bool(const Vec3i&)>& solid = nullptr) {
    MaterialGrid grid{.spacing = spacing};
    for (int axis = 0; axis < 3; ++axis) {
        for (int plane = 0; plane <= cells[axis]; ++plane) grid.planes[axis].push_back(plane * spacing);
    }
    std::map<std::array<int, 3>, int> nodes;
    const auto nodeAt = [&](const Vec3i& at) -> int& { return nodes[{at.z(), at.y(), at.x()}]; };
    for (int index = 0; index < cells.prod(); ++index) {
        const Vec3i cell(index % cells.x(), index / cells.x() % cells.y(), index / cells.x() / cells.y());
        if (solid && !solid(cell)) continue;
        grid.voxels.push_back({.cell = cell, .occupancy = ~std::uint64_t{0}, .material = material});
        for (int corner = 0; corner < 8; ++corner) nodeAt(cell + cornerOffset(corner)) = 0;
    }
    for (auto& [at, node] : nodes) {
        node = count(grid.nodes);
        grid.nodes.push_back({Vec3i(at[2], at[1], at[0]), clamped && at[2] == 0});
    }
    for (Voxel& voxel : grid.voxels) {
        for (int corner = 0; corner < 8; ++corner) voxel.nodes[corner] = nodeAt(voxel.cell + cornerOffset(corner));
    }
    return grid;
}

}  // namespace supple::test
