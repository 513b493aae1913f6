#pragma once

#include "render/passes/shadow_pass.hpp"

namespace supple {

/// Blends the plane colliders over the bound framebuffer, as grids that fade into the distance. A scene with no floor
/// gets a faint one below its starting place, which hides nothing.
void drawGround(const Snapshot& snapshot, const Cast& cast, const Highlight& highlight, const Stage& stage,
                const ShadowPass& shadows, gl::Programs& programs);

}  // namespace supple
