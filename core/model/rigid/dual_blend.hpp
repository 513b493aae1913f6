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
    /// With weights that are linear along a chain, any blend of the frames' motions shears a beam as it bends, and
    /// makes a slender one several times too stiff. So a `rod` adds ½ Σ wᵢ Rᵢ (oᵢ − Σ wⱼ oⱼ) for the frames' origins o
    /// and rotations R, which halves the bulge between two frames and so removes that shear. It is zero in stretch and
    /// twist.
    DualBlend(std::shared_ptr<const Spinors> frames, SparseMatrix weights, bool rod)
        : frames_(std::move(frames)), weights_(std::move(weights)), rod_(rod) {}

    [[nodiscard]] const std::shared_ptr<const Spinors>& frames() const { return frames_; }
    [[nodiscard]] const SparseMatrix& weights() const { return weights_; }
    /// That term's oᵢ / 2, from the first frame; zero unless this is a rod.
    [[nodiscard]] Vec3 pivot(int frame) const {
        return rod_ ? Vec3((frames_->origin(frame) - frames_->origin(0)) / 2) : Vec3::Zero();
    }
    /// The blend of the pivots at a node.
    [[nodiscard]] Vec3 pivotAt(int node) const;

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
