#pragma once

#include "core/scene/environment.hpp"
#include "core/solver/state.hpp"
#include "core/solver/tumble.hpp"

namespace supple {

/// The difference formulas of one body's step. The new velocity is (end − origin) / stride, and the new acceleration
/// (end − target) / stride².
///
/// They are applied to the body's departure from a rigid tumble, which is known exactly, so that they do not damp a
/// spin. BDF2 reads the step before as if it had been as long as this one, which gives all bodies of an island one
/// stride.
class StepFormula {
public:
    explicit StepFormula(const Model& model);

    struct Terms {
        Integrator integrator = Integrator::Bdf2;
        double length = 0;         ///< s
        bool tumbles = false;      ///< Whether the body is free to turn.
        Vec3 fall = Vec3::Zero();  ///< m/s²: its acceleration, should the step before be of no use.
        bool joined = false;       ///< Whether it is tied to another body, and so must have the same stride from rest.
    };
    void pose(const BodyState& state, const Terms& terms);

    double stride = 0;  ///< s
    Coefficients origin;
    Coefficients target;
    Coefficients guess;        ///< Of the move, with its turn as an angular velocity times the step.
    double forceFactor = 1;    ///< Multiplies the external forces.
    double extrapolation = 0;  ///< As in Objective::setReferenceStrain.
    Tumble tumble;
    Tumble::Instant ahead;  ///< The tumble at the end of the step.
    Coefficients centred;   ///< The present position, less the centre of mass.

    /// The angular momentum at the end of the step, under a torque there.
    [[nodiscard]] Vec3 momentumAfter(const Vec3& torque) const {
        return tumble.momentum + stride / 2 * tumble.torque + stride * torque;
    }

private:
    const Model& model_;
    Coefficients drift_, work_;
};

}  // namespace supple
