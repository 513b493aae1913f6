#include "core/solver/projection.hpp"

#include <utility>

#include "core/fem/assembly.hpp"
#include "core/solver/freedom.hpp"
#include "core/solver/inverse_hessian.hpp"
#include "core/solver/limits.hpp"

namespace supple {
namespace {

class Projector {
public:
    explicit Projector(const Model& model)
        : model_(model),
          gridMass_(assembleMass(model.grid(), model.mechanics->discretisation->quadrature)),
          objective_(model),
          inverse_(model, objective_.elasticity().cost()) {
        objective_.inertia = 1;
        objective_.response = {Law::Corotated,
                               limits::projectionStiffness * std::pow(model.mechanics->crossingTime, 2)};
    }

    /// Writes ∫ ρ gap bᵀ, and returns ∫ ρ |gap|².
    double measure(const Matrix& gap, Coefficients& moments) const {
        Matrix padded = Matrix::Zero(gap.rows(), laneCount);
        padded.leftCols<3>() = gap;
        Matrix momenta = padded;
        gridMass_.apply(padded, momenta);
        moments.setZero(3, model_.functions());
        for (int node = 0; node < gap.rows(); ++node) {
            const Vec3 momentum = momenta.row(node).head<3>();
            model_.basis->visitNode(node,
                                    [&](int function, double value) { moments.col(function) += value * momentum; });
        }
        return padded.cwiseProduct(momenta).sum();
    }

    bool factorise(const Coefficients& position) {
        return inverse_.factorise(objective_, position, Curvature::Positive);
    }

    /// Turns moments into the allowed change that has them.
    void solve(const Coefficients& position, Coefficients& moments) {
        reduceForce(model_, position, moments);
        inverse_.apply(moments.data());
        keepAllowed(model_, position, moments);
    }

private:
    const Model& model_;
    SparseMatrix gridMass_;
    Objective objective_;
    InverseHessian inverse_;
};

Matrix linearField(const Model& model, const Coefficients& q) {
    Matrix field = Matrix::Zero(count(model.grid().nodes), 3);
    for (int node = 0; node < field.rows(); ++node)
        model.basis->visitNode(
            node, [&](int function, double value) { field.row(node) += value * q.col(function).transpose(); });
    return field;
}

}  // namespace

BodyState projectState(const Model& model, BodyState guess, const Matrix& positions, const Matrix& velocities) {
    Projector projector(model);
    const auto misfit = [&](const Coefficients& q, Coefficients& moments) {
        return projector.measure(positions - Matrix::Map(model.nodePositions(q).front().data(), positions.rows(), 3),
                                 moments);
    };
    BodyState state = std::move(guess);
    Coefficients move;
    Coefficients next;
    double error = misfit(state.position, move);
    bool solvable = projector.factorise(state.position);
    if (solvable) projector.solve(state.position, move);
    for (int trial = 0; trial < limits::mostProjections && solvable; ++trial) {
        Coefficients moved = state.position + move;
        restoreAllowed(model, moved);
        const double movedError = misfit(moved, next);
        if (!(movedError < error)) {
            move /= 2;
            continue;
        }
        state.position = moved;
        if (movedError > (1 - limits::slightGain) * std::exchange(error, movedError)) break;
        solvable = projector.factorise(state.position);
        move = next;
        if (solvable) projector.solve(state.position, move);
    }
    state.velocity.setZero();
    for (int round = 0; round < limits::velocityRefinements && solvable; ++round) {
        projector.measure(velocities - linearField(model, state.velocity), move);
        projector.solve(state.position, move);
        state.velocity += move;
    }
    state.previousPosition = state.position;
    state.previousVelocity = state.velocity;
    state.previousStep = 0;
    return state;
}

}  // namespace supple
