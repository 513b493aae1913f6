#pragma once

#include "core/base/vector.hpp"

// Boussinesq's solution for a unit force on a half-space of unit compliance, where the force is spread so that only
// waves longer than about one unit are left. Lengths are in that unit.
namespace supple {

/// The share that is left of the wave number k. It is flat at first and then steep, so that a lattice of such forces
/// makes the dent of an even pressure, with no ripple.
double longWaveShare(double k);

/// How far the surface sinks at a distance from the force. Far away it is 1 / distance.
double surfaceSinking(double distance);

}  // namespace supple
