#pragma once

#include "core/io/mesh/flatten.hpp"

namespace supple {

/// Whether it has bones, morph targets or clips.
bool hasRig(const SourceScene& scene);

/// The rig of a scene that was flattened to `surface`. Throws InputError with the cause if it cannot be used.
Rig readRig(const SourceScene& scene, const std::shared_ptr<const Surface>& surface,
            const std::vector<Flattened::Origin>& origins);

}  // namespace supple
