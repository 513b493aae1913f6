#pragma once

#include "core/solver/stepper.hpp"

namespace supple {

/// Adds the step that an island has just finished to its bodies' `impulses`.
///
/// The constraints' forces are those at the end of the step. Their mean over it is what changed the bodies' momentum,
/// so whatever of that change they leave unexplained is shared among the contacts, or goes to the pins.
void addImpulses(const Island& island, Stepper& stepper);

}  // namespace supple
