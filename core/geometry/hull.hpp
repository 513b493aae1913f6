#pragma once

#include "core/geometry/mesh.hpp"

namespace supple {

/// Collapses the edges of a closed manifold until it has `vertices` of them or no edge can go. No collapse cuts more
/// than `slack` into what the surface enclosed before it, so this is nearly a progressive hull (Sander, Gu, Gortler,
/// Hoppe and Snyder 2000).
Mesh coarseHull(Mesh mesh, int vertices, double slack);

}  // namespace supple
