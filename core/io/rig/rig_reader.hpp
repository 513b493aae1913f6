#pragma once

#include <memory>

#include "core/scene/rig.hpp"

struct aiScene;

namespace supple {

bool hasSkin(const aiScene& scene);

/// The rig of `scene`, from which `surface` was flattened. The skeleton and the clips come from `animated`, which is
/// the same file, perhaps imported with other options. Throws InputError with the cause if the rig cannot be used.
Rig readRig(const aiScene& scene, const aiScene& animated, const Surface& surface, bool morphed);

}  // namespace supple
