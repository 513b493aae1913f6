#pragma once

#include <string>

#include "core/scene/body_spec.hpp"  // First, or GCC takes FrameKind::Affine to shadow the type.
#include "core/scene/rig.hpp"

namespace supple {

/// A pot-bellied creature with long ears, and a clip in which it hops on the spot. The clip holds the ears and the
/// belly still, so all their motion comes from physics. It stands as the other sample models do.
Rig makeHopper();

/// The bytes of a .glb file, for a rig with no textures and at most four influences, whose joints are its nodes.
std::string riggedGlb(const Rig& rig);

}  // namespace supple
