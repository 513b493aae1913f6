#pragma once

#include <array>
#include <memory>
#include <span>

#include "core/model/rigid/spinors.hpp"
#include "core/numerics/sparse.hpp"
#include "core/voxel/grid.hpp"

namespace supple {

/// Places a grid's nodes by blending rigid frames as dual quaternions (Gilles, Bousquet, Faure and Pai 2011, section
/// 2). Only `nodePositions` allocates.
class DualBlend {
public:
    using Corners = Eigen::Matrix<double, 3, 8>;

    /// `weights` has a row for each node, and a column for each frame.
    ///
    /// The paper blends each frame's motion from rest. Along a chain with linear weights, that cannot bend without
    /// shearing, and a slender beam is several times too stiff. So a `rod` blends the frames' poses themselves, which
    /// gives an arc between each two, and each point keeps its offset from the blended frame.
    DualBlend(std::shared_ptr<const Spinors> frames, SparseMatrix weights, bool rod)
        : frames_(std::move(frames)), weights_(std::move(weights)), rod_(rod) {}

    [[nodiscard]] const std::shared_ptr<const Spinors>& frames() const { return frames_; }
    [[nodiscard]] const SparseMatrix& weights() const { return weights_; }
    /// From the first frame, at rest. A point X is at the blend of the motions, applied to X less the blend of these.
    [[nodiscard]] Vec3 pivot(int frame) const {
        return rod_ ? Vec3(frames_->origin(frame) - frames_->origin(0)) : Vec3::Zero();
    }
    /// Turns the motions that Spinors reads into those that are blended.
    void startFromPivots(DualQuaternion* motions) const;

    [[nodiscard]] Corners corners(const MaterialGrid& grid, const Coefficients& q, int voxel) const;
    [[nodiscard]] std::vector<Vec3> nodePositions(const MaterialGrid& grid, const Coefficients& q) const;
    void place(const MaterialGrid& grid, const Coefficients& q, std::span<const GridPoint> points,
               Coefficients& positions) const;
    /// As Model::linearise: each frame carries the corners from where they are now, in proportion to its weight. That
    /// is exact in position, and passes on a force and its torque whole.
    void linearise(const MaterialGrid& grid, const Coefficients& q, int voxel, const std::array<double, 8>& shares,
                   double* row) const;

private:
    class Posed;

    std::shared_ptr<const Spinors> frames_;
    SparseMatrix weights_;
    bool rod_;
};

}  // namespace supple
