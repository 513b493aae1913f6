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
    DualBlend(std::shared_ptr<const Spinors> frames, SparseMatrix weights)
        : frames_(std::move(frames)), weights_(std::move(weights)) {}

    [[nodiscard]] const Spinors& frames() const { return *frames_; }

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
};

}  // namespace supple
