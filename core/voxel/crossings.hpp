#pragma once

#include <vector>

#include "core/geometry/mesh.hpp"
#include "core/voxel/lattice.hpp"

namespace supple {

/// Where a line through a row of subcell centres passes through a triangle.
struct Crossing {
    int u = 0;       ///< The row's index along the next axis,
    int v = 0;       ///< and along the one after that.
    double at = 0;   ///< In subcells along the row.
    int change = 0;  ///< Of the winding number: 1 on entering, and -1 on leaving.
    int triangle = 0;
};

/// The crossings of all rows along `axis`, in order of v, u and position. The tests are exact, so a row through an
/// edge or a vertex crosses the surface there just once.
std::vector<Crossing> findCrossings(const Lattice& lattice, const Mesh& mesh, int axis);

}  // namespace supple
