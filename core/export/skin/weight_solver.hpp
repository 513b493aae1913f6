#pragma once

#include "core/export/skin/skin_terms.hpp"

namespace supple {

/// Finds a point's joints and weights for fixed moves. It refers to `joints`, which must outlive it.
class WeightSolver {
public:
    /// `slack` is an error too small to care about, as a share of `size`. Within it, the nearest joints are preferred.
    WeightSolver(const Matrix& moves, const FitJoints& joints, double size, double slack);

    /// For each of some tracks, its products with all the tracks of the moves.
    [[nodiscard]] Matrix project(const Matrix& tracks) const;

    /// Improves on `start`, which may be empty. `projection` is the point's row from `project`, and `squaredNorm` that
    /// of its track. Of a rig's own joints, only those in `artist` are used.
    [[nodiscard]] JointWeights solve(const Vec3& rest, const double* projection, double squaredNorm,
                                     const JointWeights& start, const JointWeights& artist) const;

private:
    const FitJoints& joints_;
    Matrix transposed_;
    Matrix products_;  ///< Of each track of the moves with each other.
    double locality_;
    double floor_;
};

}  // namespace supple
