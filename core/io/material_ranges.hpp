#pragma once

#include "core/io/json.hpp"

namespace supple {

// What a scene file allows, wherever it gives a material.
constexpr Range youngRange{.low = 1e-3, .high = 1e15};
constexpr Range poissonRange{.low = -1, .high = 0.5, .open = true};
constexpr Range densityRange{.low = 1e-6, .high = 1e9};

}  // namespace supple
