#pragma once

#include "core/geometry/surface.hpp"

namespace supple {

/// The long-eared creature: one closed surface with vertex colours and about `triangles` triangles. It is about half a
/// metre tall, sits on y = 0 and looks along +z.
Surface makeCreature(int triangles);

}  // namespace supple
