#pragma once

#include <vector>

#include "core/model/model.hpp"
#include "core/numerics/sparse.hpp"

namespace supple {

/// Places a fixed list of material points, faster than `Model::positionAt` would. The model must outlive it.
class Sampler {
public:
    Sampler(const Model& model, std::vector<GridPoint> points);

    [[nodiscard]] int size() const { return count(points_); }
    /// `positions` has a column for each point. Does not allocate.
    void place(const Coefficients& q, Coefficients& positions) const;

private:
    const Model* model_;
    std::vector<GridPoint> points_;
    Matrix dense_;         ///< A row for each function, if most of them reach each point.
    SparseMatrix sparse_;  ///< Otherwise, a row for each point.
};

}  // namespace supple
