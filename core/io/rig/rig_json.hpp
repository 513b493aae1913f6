#pragma once

#include "core/io/scene_json.hpp"
#include "core/scene/rig_spec.hpp"

namespace supple {

/// Loads the motion that it names. Names of clips and bones are checked when the model is built.
RigSpec readRigSpec(const JsonValue& value, const ReadContext& context);

/// `motionPath` is how the scene file refers to the motion. Values that have their default are left out.
Json rigJson(const RigSpec& rig, const std::string& motionPath);

}  // namespace supple
