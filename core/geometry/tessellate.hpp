#pragma once

#include <limits>

#include "core/geometry/primitives.hpp"
#include "core/geometry/surface.hpp"

namespace supple {

// Each of these is closed, faces outwards, and has normals and one part.

/// Sharp-edged, with sides cut into even squares so that no edge is longer than `maxEdge`.
Surface tessellate(const Box& box, double maxEdge = std::numeric_limits<double>::infinity());
/// Smooth, with `segments` (a multiple of four) around the equator.
Surface tessellate(const Sphere& sphere, int segments = 64);
Surface tessellate(const Capsule& capsule, int segments = 64);

}  // namespace supple
