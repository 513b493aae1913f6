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

/// The parts of the displacement beneath the surface. With s = 1 / (2 − 2ν), it is `plain` + s `deep` inwards, and
/// s (`spreading` − (1 − 2ν) `drawing`) away from the force's axis.
struct Sinking {
    double plain = 0;
    double deep = 0;
    double spreading = 0;
    double drawing = 0;
};
Sinking sinkingAt(double across, double depth);

}  // namespace supple
