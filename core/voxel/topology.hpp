#pragma once

#include <vector>

#include "core/voxel/lattice.hpp"
#include "core/voxel/subcells.hpp"

namespace supple {

/// The voxels of a solid, without nodes yet, and how they hang together.
struct Pieces {
    /// Two voxels whose subcells meet face to face; `upper` is one cell further along `axis`.
    struct Link {
        int lower = 0;
        int upper = 0;
        int axis = 0;
    };

    std::vector<Voxel> voxels;
    std::vector<Link> links;
    std::vector<int> parts;  ///< For each voxel, the lowest one that links lead to.

    explicit Pieces(const Subcells& solid);

    [[nodiscard]] bool connected() const;
};

/// Makes the solid one piece: specks go, and loose parts get bridges to the nearest material. Returns the length of
/// the longest bridge in metres.
double joinParts(Subcells& solid, const Lattice& lattice, Pieces& pieces);

/// Gives the voxels their nodes, which they share only through links.
MaterialGrid makeGrid(Lattice lattice, Pieces pieces);

}  // namespace supple
