#pragma once

#include "core/base/progress.hpp"
#include "core/fem/anchors.hpp"
#include "core/fem/basis.hpp"

namespace supple {

/// Displacement fields of the whole grid that a model should be able to take, scaled by how much they matter.
/// Each has three rows for each node.
struct WantedFields {
    Matrix nodal;
    Matrix inner;  ///< As from `recoverInnerModes`.
};

/// The lowest `modes` vibration modes or more, and the static responses to gravity and to each load along each axis.
/// The latter make up for the modes that are left out, as in the mode acceleration method.
/// `loadShares` gives each load's share at every node.
WantedFields wantedFields(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                          const std::vector<Eigen::VectorXd>& loadShares, int modes, const Progress& progress);

/// Hands each rigid patch's motion to its frame, whose weight is a column of `weights`, so that the fields vanish
/// there.
void subtractRigidPatches(WantedFields& fields, const MaterialGrid& grid, const Anchors& anchors,
                          const SparseMatrix& weights);

/// Measures scalar functions by ∫ E (|∇b|² + b²/size²), which bounds the elastic energy of any motion made from them.
class EnergyNorm {
public:
    EnergyNorm(const MaterialGrid& grid, const Quadrature& quadrature);

    /// The inner products of the local functions in `functions` with each other.
    [[nodiscard]] Matrix gram(const FunctionSet& functions) const;

    /// At most `wanted` orthonormal functions that best complete `frames` for the x, y and z components of `fields`.
    /// Scalar functions can be combined in any direction, which keeps a model invariant to rotation.
    [[nodiscard]] FunctionSet complement(const FunctionSet& frames, const Matrix& frameGram, WantedFields fields,
                                         int wanted) const;

private:
    SparseMatrix matrix_;
    Eigen::VectorXd innerWeights_;
};

}  // namespace supple
