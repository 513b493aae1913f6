#pragma once

#include "core/model/sampler.hpp"

namespace supple {

/// A hundred or so outlying vertices of a body's surface: where the body is, at a cost that does not grow with its
/// mesh. The model must outlive it.
class Landmarks {
public:
    explicit Landmarks(const Model& model);

    [[nodiscard]] Eigen::Matrix3Xd positions(const Coefficients& q) const;
    /// Their world box, with a margin for the surface between them.
    [[nodiscard]] Bounds bounds(const Coefficients& q) const;

private:
    Sampler sampler_;
    double margin_ = 0;  ///< m
};

}  // namespace supple
