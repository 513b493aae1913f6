#pragma once

#include "core/base/progress.hpp"
#include "core/fem/basis.hpp"
#include "core/fem/footing.hpp"
#include "core/fem/full_statics.hpp"
#include "core/modes/elastic_grid.hpp"

namespace supple {

/// Loads that nobody has declared, and that a body is likely to meet.
struct Supports {
    std::vector<Eigen::VectorXd> tips;  ///< A share for each node, of a force in any direction.
    std::vector<Footing> footings;
};

/// Forces on the grid that the scene declares, besides gravity and the loads.
struct DeclaredForces {
    Matrix forces;      ///< A column for each, laid out as in ElasticGrid.
    int actuators = 0;  ///< The first so many come from muscles and pressure, and deform the body far.
    /// Where this is not zero, the force is what a frame's rough guess at a motion leaves out of balance, and this is
    /// uᵀKu of that guess.
    std::vector<double> guessed;

    void add(const Eigen::VectorXd& force, double guessedEnergy = 0);
};

struct WantedFields : GridFields {
    /// For each column: the energy against which the error of a static response is measured, or else zero.
    Eigen::RowVectorXd checkedEnergies;
};

/// How many functions to add: the fewest with which no checked field misses more than `error` of its energy.
struct FunctionBudget {
    int least = 0;
    int most = 0;  ///< Tried in steps of eight from `least`.
    double error = 0;
};

/// The fields that a model should be able to take, scaled by how much they matter: the lowest `modes` vibration modes
/// or more; the static responses to gravity and to each load along each axis, which make up for the modes left out; and
/// the second-order terms of the foremost of these.
/// `loadShares` gives each load's share at every node.
WantedFields wantedFields(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                          ElasticGrid& elastic, const std::vector<Eigen::VectorXd>& loadShares,
                          const Supports& supports, int modes, const Progress& progress);

/// Adds the static responses to the declared forces, and the higher terms of the actuators'. `problem` is as in
/// `pathTerms`.
void addDeclared(WantedFields& fields, const FullProblem& problem, ElasticGrid& elastic, const DeclaredForces& declared,
                 const Progress& progress);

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

    /// The orthonormal functions that best complete `frames` for the x, y and z components of `fields`.
    /// Scalar functions can be combined in any direction, which keeps a model invariant to rotation.
    [[nodiscard]] FunctionSet complement(const FunctionSet& frames, const Matrix& frameGram, WantedFields fields,
                                         const FunctionBudget& budget) const;

private:
    SparseMatrix matrix_;
    Eigen::VectorXd innerWeights_;
};

}  // namespace supple
