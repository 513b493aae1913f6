#pragma once

#include "core/base/vector.hpp"
#include "core/numerics/tile_matrix.hpp"

namespace supple {

/// How the Dependent columns of Q follow from the others. It commutes with rotation, and nothing here allocates.
/// The defaults suit columns that bear on no material.
class Dependence {
public:
    virtual ~Dependence() = default;

    /// Recomputes them.
    virtual void update(Coefficients& position) const = 0;
    /// Adds their derivative along `change`, in which they are zero.
    virtual void pushForward(const Coefficients& /*position*/, Eigen::Ref<Coefficients> /*change*/) const {}
    /// Adds the forces on them to the columns that they depend on.
    virtual void pullBack(const Coefficients& /*position*/, Eigen::Ref<Coefficients> /*force*/) const {}
    /// Likewise for the rows and columns of a Hessian.
    virtual void pullBack(const Coefficients& /*position*/, TileMatrix& /*hessian*/) const {}
};

}  // namespace supple
