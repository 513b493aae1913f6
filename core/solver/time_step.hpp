#pragma once

#include "core/solver/stepper.hpp"

namespace supple {

/// Advances by the environment's step. It is cut into as many as 16 while a body turns, or is thrown back, too far
/// within it: such a step has several solutions, and some of them gain energy. On failure, the bodies are put back.
StepResult advanceTime(Stepper& stepper, double time, std::span<const Handle> handles);

}  // namespace supple
