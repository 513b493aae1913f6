#include "core/weights/weight_table.hpp"

#include <algorithm>

namespace supple {

SparseMatrix fadedWeights(const WeightTable& weights, double threshold) {
    SparseMatrix sparse;
    Eigen::RowVectorXd row;
    for (int node = 0; node < weights.rows(); ++node) {
        row = weights.row(node).cast<double>();
        if (!(row.maxCoeff() > 0)) row = Eigen::RowVectorXd::Unit(row.size(), row.size() - 1);
        const double low = std::min(threshold, row.maxCoeff() / 2);
        row = row.unaryExpr([&](double w) { return w > low ? (w - low) * (w - low) / w : 0.0; });
        const double total = row.sum();
        for (int frame = 0; frame < row.size(); ++frame) {
            if (row[frame] > 0) sparse.append(frame, row[frame] / total);
        }
        sparse.endRow();
    }
    return sparse;
}

SparseMatrix withShare(const SparseMatrix& weights, int column, const Eigen::VectorXd& share) {
    SparseMatrix result;
    for (int node = 0; node < weights.rows(); ++node) {
        for (int entry = weights.starts[node]; entry < weights.starts[node + 1] && share[node] < 1; ++entry)
            result.append(weights.indices[entry], (1 - share[node]) * weights.values[entry]);
        if (share[node] > 0) result.append(column, share[node]);
        result.endRow();
    }
    return result;
}

}  // namespace supple
