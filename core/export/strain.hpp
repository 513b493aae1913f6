#pragma once

#include "core/scene/body_spec.hpp"

namespace supple {

/// Green-Lagrange strain, or small strain for the linear law. `gradient` is from rest space, which `turn` takes to the
/// starting pose, and the result is along the world's axes in that pose.
inline Mat3 startingStrain(Law law, const Mat3& gradient, const Mat3& turn) {
    if (law == Law::Linear) return (gradient + gradient.transpose()) / 2 - Mat3::Identity();
    const Mat3 f = gradient * turn.transpose();
    return (f.transpose() * f - Mat3::Identity()) / 2;
}

}  // namespace supple
