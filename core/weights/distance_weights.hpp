#pragma once

#include "core/numerics/sparse.hpp"
#include "core/weights/placement.hpp"

// Weights made from distances, in the form of `smoothWeights`. Each is one at its own frame or anchor.
namespace supple {

/// Inverse squares of the distance through the material (Gilles, Bousquet, Faure and Pai 2011, section 4.1).
SparseMatrix geodesicWeights(const MaterialGrid& grid, const Anchors& anchors, const FrameLayout& layout,
                             const Progress& progress = {});

/// Voronoi kernels with two subdivisions: as linear in compliance distance as they can be, and zero from the
/// neighbouring frames on (Gilles, Faure, Bousquet and Pai, section 1.5.3).
SparseMatrix complianceWeights(const MaterialGrid& grid, const Anchors& anchors, const FrameLayout& layout,
                               const Progress& progress = {});

/// A rest point of a chain, and the column of the weights that it belongs to.
struct ChainLink {
    Vec3 at = Vec3::Zero();
    int column = 0;
};

/// Piecewise linear along a line through the links. Anchors that reach beyond their link are blended in.
SparseMatrix chainWeights(const MaterialGrid& grid, const Anchors& anchors, const FrameLayout& layout,
                          const std::vector<ChainLink>& links);

}  // namespace supple
