#include "core/solver/tie_solve.hpp"

#include <Eigen/SparseCholesky>

#include "core/solver/limits.hpp"

namespace supple {

struct TieSolve::Factor : Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> {};

TieSolve::TieSolve(const Island& island, BodyList& bodies, std::vector<Constraint>& constraints) : bodies_(bodies) {
    island.forEachConstraint(constraints, [&](Constraint& constraint) {
        if (constraint.tie >= 0) ties_.push_back(&constraint);
    });
}

TieSolve::~TieSolve() = default;

void TieSolve::factorise() {
    for (const Constraint* tie : ties_) {
        for (int side = 0; side < tie->sides(); ++side)
            bodies_[tie->bodies[side]]->descent.rows[tie->rows[side]].wanted = true;
    }
    std::vector<Eigen::Triplet<double>> entries;
    for (int row = 0; row < count(ties_); ++row) {
        const Constraint& tie = *ties_[row];
        for (int side = 0; side < tie.sides(); ++side) bodies_[tie.bodies[side]]->descent.findResponses();
        for (int column = 0; column <= row; ++column) {
            const Constraint& other = *ties_[column];
            Mat3 block = Mat3::Zero();
            bool coupled = false;
            for (int pair = 0; pair < tie.sides() * other.sides(); ++pair) {
                const int side = pair % tie.sides();
                const int otherSide = pair / tie.sides();
                if (tie.bodies[side] != other.bodies[otherSide]) continue;
                coupled = true;
                block += (side == otherSide ? 1 : -1) *
                         bodies_[tie.bodies[side]]->descent.coupling(tie.rows[side], other.rows[otherSide]);
            }
            if (column == row) block.diagonal().array() += tie.softness + limits::leastTieSoftness * block.trace();
            for (int entry = 0; entry < 9 && coupled; ++entry)
                entries.emplace_back(3 * row + entry % 3, 3 * column + entry / 3, block(entry));
        }
    }
    Eigen::SparseMatrix<double> matrix(3 * count(ties_), 3 * count(ties_));
    matrix.setFromTriplets(entries.begin(), entries.end());
    if (!factor_) {
        factor_ = std::make_unique<Factor>();
        factor_->analyzePattern(matrix);
    }
    factor_->factorize(matrix);
    factorised_ = true;
}

bool TieSolve::solveAll() {
    if (!factorised_) factorise();
    if (factor_->info() != Eigen::Success) return false;
    Eigen::VectorXd misses(3 * count(ties_));
    for (int row = 0; row < count(ties_); ++row)
        misses.segment<3>(3 * row) = -gapOf(*ties_[row], bodies_) - ties_[row]->softness * ties_[row]->force;
    const Eigen::VectorXd added = factor_->solve(misses);
    bool moved = false;
    for (int row = 0; row < count(ties_); ++row) {
        Constraint& tie = *ties_[row];
        tie.force += added.segment<3>(3 * row);
        const double shift = misses.segment<3>(3 * row).norm();
        for (int side = 0; side < tie.sides(); ++side) {
            Descent& descent = bodies_[tie.bodies[side]]->descent;
            descent.push(tie.rows[side], (side == 0 ? 1 : -1) * added.segment<3>(3 * row));
            descent.addTravel(shift);
            moved = moved || shift > limits::sweepTolerance * descent.tolerance();
        }
    }
    return moved;
}

}  // namespace supple
