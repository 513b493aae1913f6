#pragma once

#include <array>
#include <vector>

#include "core/geometry/mesh.hpp"

namespace supple {

using Tet = std::array<int, 4>;

struct TetMesh {
    std::vector<Vec3> positions;
    std::vector<Tet> tets;
    int otherSolids = 0;  ///< How many bricks, prisms and pyramids its file had besides.

    /// From a tetrahedron's first corner to the others, as columns. Its determinant is six times the signed volume.
    [[nodiscard]] Mat3 edges(const Tet& tet) const {
        Mat3 result;
        for (int corner = 1; corner < 4; ++corner) result.col(corner - 1) = positions[tet[corner]] - positions[tet[0]];
        return result;
    }
};

/// The same mesh with every volume positive, and without flat tetrahedra, repeated ones or unused nodes.
TetMesh tidied(const TetMesh& mesh);

/// The faces that only one tetrahedron of a tidied mesh has, facing outwards.
Mesh boundaryOf(const TetMesh& mesh);

}  // namespace supple
