#pragma once

#include <vector>

#include "core/voxel/grid.hpp"

namespace supple {

/// A connected patch of material that does not deform.
struct Anchor {
    std::vector<int> nodes;
    bool pinned = false;  ///< Otherwise it is rigid, and free to move.
};

struct Anchors {
    /// Each pinned patch has functions of its own, so that it can be held wherever it was when it was pinned. That
    /// costs time in every step, so past a few, the smallest join the largest.
    static constexpr int mostPinnedPatches = 8;

    std::vector<Anchor> patches;  ///< The rigid ones first.
    int rigidCount = 0;
    std::vector<bool> anchored;  ///< For each node: whether it is in any patch.
    std::vector<bool> pinned;    ///< Whether it is in a pinned one.

    [[nodiscard]] bool anyPinned() const { return rigidCount < count(patches); }
    /// False for a voxel that moves as one with a patch.
    [[nodiscard]] bool deforms(const Voxel& voxel) const;
};

/// Rigid material that touches a pin is pinned as a whole.
Anchors findAnchors(const MaterialGrid& grid);

/// Young's modulus for each voxel, where rigid ones are far stiffer than whatever they touch. It stands in for rigidity
/// while the grid is solved.
Eigen::VectorXd stiffenedModuli(const MaterialGrid& grid, const Anchors& anchors);

}  // namespace supple
