#pragma once

#include "core/model/mechanics.hpp"
#include "core/model/model.hpp"

namespace supple {

/// What one body minimises in an implicit step, constraints apart:
///     inertia/2 ‖Q − target‖²_M − force · (Q − target) + elastic and viscous energy.
/// Positions, derivatives, `target` and `force` are all in the same axes. Nothing but the constructor allocates.
class Objective {
public:
    explicit Objective(const Model& model);

    Response response;
    double inertia = 0;  ///< 1/s²
    Coefficients target;
    Coefficients force;

    /// Damping resists departure from the strain of `position`, extrapolated away from that of `earlier` by a factor.
    void setReferenceStrain(const Coefficients& position, const Coefficients& earlier, double extrapolation);

    /// Returns the value in joules, and writes the gradient.
    double evaluate(const Coefficients& position, Coefficients& gradient);
    /// Writes the Hessian, with rows as in `tileRow`.
    void hessian(const Coefficients& position, Curvature curvature, TileMatrix& matrix);

    [[nodiscard]] Elasticity& elasticity() { return *elasticity_; }

private:
    const Mechanics& mechanics_;
    std::unique_ptr<Elasticity> elasticity_;
    Coefficients offset_;
};

}  // namespace supple
