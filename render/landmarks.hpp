#pragma once

#include "core/base/vector.hpp"

namespace supple {

struct Model;

/// A hundred or so outlying vertices of a body's surface: where the body is, at a cost that does not grow with its
/// mesh.
class Landmarks {
public:
    explicit Landmarks(const Model& model);

    [[nodiscard]] Eigen::Matrix3Xd positions(const Coefficients& q) const;
    /// Their world box, with a margin for the surface between them.
    [[nodiscard]] Bounds bounds(const Coefficients& q) const;

private:
    Eigen::MatrixXd values_;  ///< The basis at each landmark, as a column.
    double margin_ = 0;       ///< m
};

}  // namespace supple
