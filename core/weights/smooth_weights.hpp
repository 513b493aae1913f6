#pragma once

#include "core/numerics/sparse.hpp"
#include "core/weights/placement.hpp"

namespace supple {

/// Each frame's cell, diffused through the material: (M + r²L) w = M χ, where L is the Laplacian weighted by Young's
/// modulus, so that weights are flat across stiff parts. An anchor counts as one more frame, with w = 1 on itself.
/// Returns a row for each node, with a column for each anchor and then for each frame. Weights are not negative, sum
/// to one, and fade to exactly zero where they are slight.
SparseMatrix smoothWeights(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                           const FrameLayout& layout, const Progress& progress = {});

}  // namespace supple
