#pragma once

#include "core/scene/environment.hpp"
#include "core/solver/state.hpp"

namespace supple {

/// The state in which a rigged body starts at `time`. Its flesh has sagged under gravity and onto the colliders, and
/// has then been through the clip's lead-in. For a seamless loop it is the state that one cycle leads back to, and it
/// is a warning if there is none. Other bodies take no part.
BodyState preRoll(const std::shared_ptr<const Model>& model, const BodySpec& spec, Environment environment, double time,
                  const Progress& progress = {});

}  // namespace supple
