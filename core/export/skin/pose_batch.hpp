#pragma once

#include <span>
#include <vector>

#include "core/export/skin/decomposition.hpp"

namespace supple {

/// All the points of a problem at some of its keys. Each pose is moved to its centroid, since errors are found as
/// differences of large sums.
struct PoseBatch {
    PoseBatch(const SkinProblem& problem, std::span<const int> keys);

    [[nodiscard]] int size() const { return count(centroids); }
    [[nodiscard]] Matrix tracksOf(std::span<const int> points) const;

    Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> tracks;  ///< A row for each point.
    std::vector<Vec3> centroids;
    Matrix givenMoves;
};

/// The worst distances of a skin from a batch.
struct Misfits {
    std::vector<double> ofPoints;
    std::vector<double> ofPoses;
};

Misfits misfitsOf(const PoseBatch& batch, const std::vector<Vec3>& rest, const std::vector<JointWeights>& weights,
                  const Matrix& moves);

/// About `wanted` points that are spread evenly through space, or all if there are few.
std::vector<int> evenSample(const std::vector<Vec3>& points, int wanted);

}  // namespace supple
