#pragma once

#include <functional>

#include "core/fem/quadrature.hpp"
#include "core/numerics/sparse.hpp"

namespace supple {

/// A matrix of zeros with an entry for each two nodes that share a voxel. Each row lists the nodes that come earlier
/// in `sweepsBefore`'s order, then the later ones, and last the node itself.
SparseMatrix nodePattern(const MaterialGrid& grid, int block);

/// The order of Gauss-Seidel sweeps: the even planes of z, then the odd ones. Planes of one kind do not touch, so they
/// can be swept in parallel with the same result as in turn.
inline bool sweepsBefore(const MaterialGrid& grid, int node, int other) {
    return std::pair(grid.nodes[node].at.z() & 1, node) < std::pair(grid.nodes[other].at.z() & 1, other);
}

/// Calls `work(begin, end)` for each layer of voxels, in parallel, but never at once for layers that share nodes.
void forEachLayer(const MaterialGrid& grid, const std::function<void(int, int)>& work);

/// Adds `scale` times a row-major element matrix, with `matrix.block` rows for each corner.
void addElement(SparseMatrix& matrix, const Voxel& voxel, const double* element, double scale);

/// Adds a multiple of the identity for each node.
void addDiagonal(SparseMatrix& matrix, const Eigen::VectorXd& amounts);

/// The stiffness matrix at rest, with the given Young's modulus for each voxel.
SparseMatrix assembleElasticity(const MaterialGrid& grid, const Quadrature& quadrature, const Eigen::VectorXd& young);

/// The forces that hold each voxel's corners at some displacements, summed at the nodes, and twice their energy.
struct Straining {
    Eigen::VectorXd forces;
    double energy = 0;
};
/// `moveOf(voxel, corner)` gives the displacements, which need not agree between voxels.
Straining strainVoxels(const MaterialGrid& grid, const Quadrature& quadrature,
                       const std::function<Vec3(int, int)>& moveOf);

/// The matrix of ∫ k ∇a·∇b, with the given k for each voxel.
SparseMatrix assembleLaplacian(const MaterialGrid& grid, const Quadrature& quadrature,
                               const Eigen::VectorXd& conductivity);

/// The matrix of ∫ ρ a b.
SparseMatrix assembleMass(const MaterialGrid& grid, const Quadrature& quadrature);

/// For displacement fields with three rows for each node, the amplitudes of the incompatible modes: nine rows for each
/// voxel, by axis and then by component.
Matrix recoverInnerModes(const MaterialGrid& grid, const Quadrature& quadrature, const Matrix& fields);

}  // namespace supple
