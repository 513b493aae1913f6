#pragma once

#include "core/geometry/surface.hpp"

namespace supple {

/// Halves edges until none is longer than `maxEdge`, or than a larger length if that would add more than
/// `maxNewTriangles`. The shape, the attributes, the parts and the indices of old vertices stay, and no crack opens,
/// not even along a seam.
Surface subdivided(const Surface& surface, double maxEdge, int maxNewTriangles);

void append(Mesh& mesh, const Mesh& other);

/// Adds `other` to `surface`. Attributes that only one of them has get neutral values in the other.
void append(Surface& surface, const Surface& other);

}  // namespace supple
