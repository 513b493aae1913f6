#pragma once

#include "core/model/model.hpp"
#include "core/weights/distance_weights.hpp"

namespace supple {

struct FrameWeights {
    FrameLayout layout;
    SparseMatrix weights;          ///< A row for each node, with a column for each anchor and then for each frame.
    std::vector<ChainLink> links;  ///< Of chain weights.
};

/// Throws InputError if a design asks for too many frames, as far as can be told before it has a grid.
void checkFrameCounts(const BodyDesign& design);
/// The same once the rigid parts are known.
void checkUnknowns(const ModelOptions& options, const Anchors& anchors);

/// Places the frames that the options ask for, and finds their weights. Throws InputError if they are too many.
FrameWeights weighFrames(const ModelOptions& options, const VoxelBody& matter, const Quadrature& quadrature,
                         const Anchors& anchors, const Progress& progress);

/// The rigid anchors, and then the frames of the layout.
std::vector<Frame> describeFrames(const MaterialGrid& grid, const Anchors& anchors, const FrameWeights& weighed);

Frame makeLocalFrame(const MaterialGrid& grid, const Anchors& anchors, const LocalFrame& frame);

Bounds boundsOf(const MaterialGrid& grid, const std::vector<int>& nodes);

}  // namespace supple
