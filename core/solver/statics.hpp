#pragma once

#include "core/solver/stepper.hpp"

// Statics as a sequence of implicit steps from rest. Each body's step grows while it moves little, so the search starts
// as a safe descent and ends as Newton's method.
namespace supple {

StepResult approachEquilibrium(Stepper& stepper, double time, std::span<const Handle> handles);

/// On failure, the bodies are put back.
StepResult findEquilibrium(Stepper& stepper, double time, std::span<const Handle> handles, const Progress& progress);

}  // namespace supple
