#pragma once

#include "core/numerics/sparse.hpp"

namespace supple {

/// A row for each node, with a column for each anchor and then for each frame.
using WeightTable = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Takes weights to zero with a continuous slope as they fall to a threshold, and makes each row sum to one. A row
/// without any weight goes to the last column.
SparseMatrix fadedWeights(const WeightTable& weights, double threshold);

/// Gives one more column `share` of each node, and the others what that leaves.
SparseMatrix withShare(const SparseMatrix& weights, int column, const Eigen::VectorXd& share);

}  // namespace supple
