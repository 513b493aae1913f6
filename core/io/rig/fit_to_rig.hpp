#pragma once

#include "core/scene/body_spec.hpp"

namespace supple {

/// The Young's modulus in Pa at which flesh that hangs on bones wobbles visibly, and sags little on Earth.
double fleshModulus(const BodySpec& body);

/// For a body whose rig has just been turned on or off. If its stiffness and height are those that a bare model is
/// given, they change to suit: a skeleton carries far softer flesh, and stands on the floor rather than dropping to it.
void fitToRig(BodySpec& body);

}  // namespace supple
