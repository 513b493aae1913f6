#pragma once

#include <vector>

#include "core/geometry/box_tree.hpp"
#include "core/voxel/grid.hpp"
#include "core/voxel/stroke.hpp"

namespace supple {

/// Samples a stroke on a grid, at a cost that depends only on the dabs near each voxel. Both must outlive it.
class Brush {
public:
    /// At a voxel's 64 subcell centres, then at its 8 corners.
    using Strengths = Eigen::Array<float, 72, 1>;

    Brush(const MaterialGrid& grid, const Stroke& stroke);

    /// Returns false, without setting `strengths`, if the stroke misses the voxel. A rigid or pinned dab that could
    /// slip between the samples covers the voxels along its axis whole.
    bool sample(int voxel, Strengths& strengths) const;

private:
    const MaterialGrid* grid_;
    const Stroke* stroke_;
    BoxTree dabs_;
    std::vector<int> taken_;  ///< The voxels that are covered whole, in ascending order.
};

}  // namespace supple
