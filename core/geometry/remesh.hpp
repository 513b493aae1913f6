#pragma once

#include "core/geometry/mesh.hpp"

namespace supple {

/// A welded mesh with few triangles on some of the same vertices: none that flatness makes needless, about `aim` if it
/// then stays within 0.4% of its size, and never many more than three times that.
Mesh simplified(const Mesh& mesh, int aim);

/// The same welded surface with no edge longer than `maxEdge`, and well-shaped triangles wherever it is flat. Edges
/// stay longer if there would be more than about `maxTriangles`.
Mesh evenlyRefined(Mesh mesh, double maxEdge, int maxTriangles);

}  // namespace supple
