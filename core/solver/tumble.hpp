#pragma once

#include "core/model/model.hpp"

namespace supple {

/// How a body would turn about its centre of mass if it were rigid in its present shape: Euler's equations under a
/// constant torque. Everything is in world axes, and times count from the present. A default one stands still.
struct Tumble {
    Mat3 inverseInertia = Mat3::Zero();
    Vec3 momentum = Vec3::Zero();  ///< Angular.
    Vec3 torque = Vec3::Zero();

    struct Instant {
        Mat3 turn = Mat3::Identity();  ///< From the present.
        Vec3 spin = Vec3::Zero();
        Vec3 acceleration = Vec3::Zero();

        /// The first and second derivatives of `turn` by time.
        [[nodiscard]] Mat3 rate() const;
        [[nodiscard]] Mat3 secondRate() const;
    };

    /// That of a state, with no torque. Both of the others are scratch of the same shape.
    static Tumble of(const Model& model, const Coefficients& position, const Coefficients& velocity,
                     Coefficients& centred, Coefficients& scratch);

    [[nodiscard]] Vec3 spin() const { return inverseInertia * momentum; }
    [[nodiscard]] Instant at(double time) const;
};

/// Σ a × b over the columns: the torque of forces `b` at positions `a`.
Vec3 crossSum(const Coefficients& a, const Coefficients& b);

}  // namespace supple
