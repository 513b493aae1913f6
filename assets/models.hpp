#pragma once

#include "core/geometry/surface.hpp"

// The sample models, in metres, with +y up. Animals stand on y = 0 and look along +z.

namespace supple {

/// The skin of the long-eared creature, which is about half a metre tall: one closed surface with vertex colours and
/// about `triangles` triangles.
Surface makeCreature(int triangles);

/// The creature with its markings sharpened, and with eyes and a nose as loose parts.
Surface makeFinishedCreature();
/// A smaller, rounder creature that takes its body's colour, so that a crowd of them can share one model.
Surface makeKit();
Surface makeTurtle();
Surface makeSteak();

Surface makeBeam();
Surface makeTee();
Surface makeHorseshoe();
Surface makeBowl();

}  // namespace supple
