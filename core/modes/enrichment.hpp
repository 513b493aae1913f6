#pragma once

#include "core/base/progress.hpp"
#include "core/fem/basis.hpp"
#include "core/modes/elastic_grid.hpp"

namespace supple {

/// The fields that a model should be able to take, scaled by how much they matter: the lowest `modes` vibration modes
/// or more; the static responses to gravity and to each load along each axis, which make up for the modes left out; and
/// the second-order terms of the foremost of these.
/// `loadShares` gives each load's share at every node.
GridFields wantedFields(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                        const std::vector<Eigen::VectorXd>& loadShares, int modes, const Progress& progress);

/// Hands each rigid patch's motion to its frame, whose weight is a column of `weights`, so that the fields vanish
/// there.
void subtractRigidPatches(GridFields& fields, const MaterialGrid& grid, const Anchors& anchors,
                          const SparseMatrix& weights);

/// Measures scalar functions by ∫ E (|∇b|² + b²/size²), which bounds the elastic energy of any motion made from them.
class EnergyNorm {
public:
    EnergyNorm(const MaterialGrid& grid, const Quadrature& quadrature);

    /// The inner products of the local functions in `functions` with each other.
    [[nodiscard]] Matrix gram(const FunctionSet& functions) const;

    /// At most `wanted` orthonormal functions that best complete `frames` for the x, y and z components of `fields`.
    /// Scalar functions can be combined in any direction, which keeps a model invariant to rotation.
    [[nodiscard]] FunctionSet complement(const FunctionSet& frames, const Matrix& frameGram, GridFields fields,
                                         int wanted) const;

private:
    SparseMatrix matrix_;
    Eigen::VectorXd innerWeights_;
};

}  // namespace supple
