#pragma once

#include "core/model/dent.hpp"
#include "core/model/model.hpp"

namespace supple {

/// Where a body is and how it moves. The second-order integrator also reads the step before.
struct BodyState {
    Pose placement = Pose::Identity();  ///< Where pinned material is held.
    Coefficients position;
    Coefficients velocity;
    Coefficients previousPosition;
    Coefficients previousVelocity;
    double previousStep = 0;  ///< s; zero when there is no step before.
    Dimples dent;             ///< What contacts press into it, beyond `position`.
    bool heaped = false;      ///< Whether it lies among many others.
};

/// The undeformed body at `placement`, moving rigidly as far as its pins allow.
BodyState startingState(const Model& model, const Pose& placement, const Vec3& velocity = Vec3::Zero(),
                        const Vec3& spin = Vec3::Zero());

/// The state of model `to` that is nearest, by mass, to a state of model `from` of the same shape.
BodyState carryOver(const Model& from, const BodyState& state, const Model& to);

}  // namespace supple
