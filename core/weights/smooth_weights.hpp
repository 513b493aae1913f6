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

/// Likewise, the solutions of Laplace's equation that are one at their own frame and zero at the others (Gilles,
/// Bousquet, Faure and Pai 2011, section 4.1). A frame holds a small ball, as a single node would give only a spike.
SparseMatrix harmonicWeights(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                             const FrameLayout& layout, const Progress& progress = {});

}  // namespace supple
