#pragma once

#include "core/material/material.hpp"

namespace supple {

/// The share of its height that a solid ball regains from a hard floor, by Hertz's contact with a viscous material
/// (Kuwabara and Kono 1987). `damping` is Rayleigh's stiffness damping, in s, and `speed` that of the impact.
double ballRebound(const Material& material, double radius, double damping, double speed);

}  // namespace supple
