#pragma once

#include "core/base/progress.hpp"
#include "core/scene/rig.hpp"
#include "core/scene/rig_spec.hpp"

namespace supple {

/// A motion as a clip of `rig`, with the bones that `mapBones` matches. The two skeletons may differ in axes, size,
/// proportions and rest pose: limbs point as the captured ones do, and bones keep their own lengths. Throws InputError
/// if no bone matches, and warns if few do.
Clip retarget(const Capture& capture, const Rig& rig, const std::map<std::string, std::string>& corrections = {},
              const Progress& progress = {});

}  // namespace supple
