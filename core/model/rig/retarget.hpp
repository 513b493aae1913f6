#pragma once

#include "core/base/progress.hpp"
#include "core/scene/rig.hpp"
#include "core/scene/rig_spec.hpp"

namespace supple {

/// Motion capture as a clip of `rig`. Joints are matched by name, whatever its case and any prefix that ends in a
/// colon. The two skeletons may differ in axes, size, proportions and rest pose: bones point as the captured ones do,
/// and keep their own lengths. Throws InputError if no name matches, and warns if few do.
Clip retarget(const Capture& capture, const Rig& rig, const Progress& progress = {});

}  // namespace supple
