#pragma once

#include "core/model/methods.hpp"
#include "core/numerics/sparse.hpp"

namespace supple {

/// Hexahedra or tetrahedra laid over a material grid. There is one function for each node.
struct NodalMesh {
    std::vector<Vec3> nodes;
    int corners = 8;
    std::vector<int> elements;    ///< `corners` nodes for each.
    std::vector<double> volumes;  ///< m³, for each element, whether or not material fills it.
    SparseMatrix weights;         ///< The functions at the grid's nodes: a row for each of those.

    [[nodiscard]] int size() const { return count(elements) / corners; }
    [[nodiscard]] const int* element(int index) const { return &elements[static_cast<std::size_t>(index) * corners]; }
};

/// Renumbers the nodes so that the Hessian's factor stays sparse, and gives the model their functions, mass and pins.
/// What is left is its elasticity. Throws InputError if the nodes are too many.
void useNodes(ModelBase& base, NodalMesh& mesh);

/// An element is never less stiff than this share of a full one. With less, the nodes of a sliver would be all but
/// free.
constexpr double leastFill = 1e-3;

}  // namespace supple
