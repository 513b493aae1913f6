#pragma once

#include <optional>
#include <vector>

#include "core/base/progress.hpp"
#include "core/geometry/mesh.hpp"
#include "core/geometry/primitives.hpp"
#include "core/voxel/grid.hpp"

namespace supple {

/// The union of some shapes.
struct Solid {
    std::vector<Box> boxes;
    std::vector<Sphere> spheres;
    std::vector<Mesh> meshes;  ///< Welded, and facing outwards.
    Mesh skin;                 ///< Surfaces that must have material near them, however thin they are.
    Bounds bounds;             ///< Of all of the above.
};

struct GridRequest {
    int voxelBudget = 10000;
    std::optional<int> resolution;  ///< Cells along the longest side; it replaces the budget.
    std::vector<Box> regions;       ///< Boxes whose faces get planes, like those of the solid.
    std::vector<Box> pins;          ///< Likewise.

    bool operator==(const GridRequest&) const = default;
};

constexpr int maxResolution = 2000;
constexpr int maxVoxels = 2'000'000;
constexpr int maxCells = 32'000'000;  ///< Of the lattice, empty ones included.

/// One connected grid of default material. Throws InputError if it would pass the limits.
MaterialGrid voxelize(const Solid& solid, const GridRequest& request, const Progress& progress = {});

}  // namespace supple
