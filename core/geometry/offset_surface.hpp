#pragma once

#include "core/geometry/triangle_tree.hpp"

namespace supple {

/// A closed manifold that runs around a mesh at about `distance`, facing outwards. Hollows that are sealed off at that
/// distance are filled.
Mesh offsetSurface(const TriangleTree& mesh, double distance);

}  // namespace supple
