#pragma once

#include "core/model/declared.hpp"
#include "core/modes/elastic_grid.hpp"

namespace supple {

/// The functions of the frames method, in this order:
///  - an affine frame for each rigid patch, and for each pinned patch but the first;
///  - the elastic frames, less any function that depends on the others;
///  - one affine frame with all the weight that those patches leave, which carries the first pinned patch;
///  - the functions that the grid's modes and static responses need besides.
/// The patches' frames and that last one give x = X by themselves, so every other coefficient is zero at rest.
struct FrameBasis {
    Basis basis;
    std::vector<Frame> frames;
    std::vector<AnchorFrame> anchorFrames;  ///< One for each patch.
    std::vector<AnchorFrame> carriers;      ///< The frames that give x = X.
    std::unique_ptr<ElasticGrid> elastic;   ///< Null if no modes were wanted.
    bool limbed = false;                    ///< Whether it has functions for the tips of limbs.
};

/// `anchors` are those of `clampHolds`.
FrameBasis makeFrameBasis(const ModelBase& base, const Anchors& anchors, int usualModes, const Progress& progress);

}  // namespace supple
