#pragma once

#include <vector>

#include "core/base/progress.hpp"
#include "core/fem/anchors.hpp"
#include "core/fem/quadrature.hpp"

namespace supple {

/// Frames, and their Voronoi cells in compliance distance: length over Young's modulus, so that soft material gets
/// more frames (Gilles, Faure, Bousquet and Pai, section 1.5).
struct FrameLayout {
    std::vector<GridPoint> frames;
    std::vector<int> cells;  ///< For each node, its frame.
    double cellRadius = 0;   ///< m: the root mean square distance from deformable material to its frame.
};

/// Places at most `frames` frames by farthest-point sampling and Lloyd relaxation. Neighbours in the list tend to be
/// neighbours in space.
FrameLayout placeFrames(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors, int frames,
                        const Progress& progress = {});

/// The layout of frames that stay where they are given.
FrameLayout layOutFrames(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                         std::vector<GridPoint> frames);

/// A node as a material point.
GridPoint pointAtNode(const MaterialGrid& grid, int node);

}  // namespace supple
