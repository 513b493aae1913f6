#include "core/modes/path_terms.hpp"

#include <Eigen/LU>

#include "core/fem/assembly.hpp"
#include "core/fem/element.hpp"

namespace supple {
namespace {

/// The fourth root of the mean of ‖∇u‖⁴.
double typicalSlope(const FullProblem& problem, const Matrix& nodal, int column) {
    double sum = 0;
    double volume = 0;
    for (int index = 0; index < count(problem.grid.voxels); ++index) {
        const VoxelRule& rule = problem.quadrature[index];
        Eigen::Matrix<double, 8, 3> corners;
        for (int corner = 0; corner < 8; ++corner)
            corners.row(corner) = nodal.block<3, 1>(3 * problem.grid.voxels[index].nodes[corner], column);
        sum += rule.volume * std::pow(cornerGradients(rule.centroid, rule.size).lazyProduct(corners).squaredNorm(), 2);
        volume += rule.volume;
    }
    return std::pow(sum / volume, 0.25);
}

/// Adds, to one column of `forces`, the next term of the series of the forces that `terms` leave out of balance. It is
/// picked from a polynomial through six points of the path. `amount` is the actuator's at s = 1.
void addNextForces(FullProblem problem, int actuator, double amount, const std::vector<GridFields>& terms, int column,
                   GridFields& forces) {
    constexpr double stride = 0.002;
    const int power = count(terms) + 1;
    Mat3 powers;  // Those of the same parity as `power`.
    for (int entry = 0; entry < 9; ++entry) powers(entry) = std::pow(entry % 3 + 1, 2 - power % 2 + entry / 3 * 2);
    const Eigen::RowVector3d picks = powers.inverse().row((power - 1) / 2) / (2 * std::pow(stride, power));
    for (const int multiple : {-3, -2, -1, 1, 2, 3}) {
        const double s = multiple * stride;
        GridPose pose{Matrix(count(problem.grid.nodes), 3), Matrix::Zero(3 * count(problem.grid.voxels), 3)};
        for (int node = 0; node < pose.nodes.rows(); ++node) pose.nodes.row(node) = problem.grid.nodePosition(node);
        for (int term = 0; term < count(terms); ++term) {
            Eigen::VectorXd::Map(pose.nodes.data(), pose.nodes.size()) +=
                std::pow(s, term + 1) * terms[term].nodal.col(column);
            Eigen::VectorXd::Map(pose.inner.data(), pose.inner.size()) +=
                std::pow(s, term + 1) * terms[term].inner.col(column);
        }
        (actuator < count(problem.contractions) ? problem.contractions[actuator] : problem.pressure) = s * amount;
        const GridPose left = unbalancedForces(problem, pose);
        const double weight = picks[std::abs(multiple) - 1] * (multiple < 0 && power % 2 == 1 ? -1 : 1);
        forces.nodal.col(column) += weight * withColumns(left.nodes, 1);
        forces.inner.col(column) += weight * withColumns(left.inner, 1);
    }
}

}  // namespace

std::vector<GridFields> pathTerms(const FullProblem& problem, ElasticGrid& elastic, const GridFields& responses,
                                  int first, int used, int order, const Progress& progress) {
    constexpr double closeSolve = 1e-3;
    // How far the path is followed: to the slope of a bar that has curled through some 120°, or of a wall that has
    // bulged to a half circle.
    constexpr double curledSlope = 2;
    constexpr double bulgedSlope = 1.5;
    const MaterialGrid& grid = problem.grid;
    Eigen::RowVectorXd amounts = Eigen::RowVectorXd::Zero(laneCount);
    for (int column = 0; column < used; ++column) {
        const double slope = typicalSlope(problem, responses.nodal, column);
        const bool muscle = first + column < count(problem.contractions);
        amounts[column] = slope > 0 ? (muscle ? curledSlope : bulgedSlope) / slope : 0;
        // A muscle that is held at both ends hardly moves, and still cannot shorten by more than its length.
        if (muscle) amounts[column] = std::min(amounts[column], 10.0);
    }
    std::vector<GridFields> terms{{responses.nodal * amounts.asDiagonal(), responses.inner * amounts.asDiagonal()}};
    const Eigen::VectorXd moduli = stiffenedModuli(grid, problem.anchors);
    while (count(terms) < order) {
        GridFields forces{0 * responses.nodal, 0 * responses.inner};
        for (int column = 0; column < used; ++column) {
            progress.check();
            addNextForces(problem, first + column, amounts[column], terms, column, forces);
        }
        Matrix innerMoves(forces.inner.rows(), laneCount);  // Under their own forces, with the corners held.
        forEachLayer(grid, [&](int begin, int end) {
            ElementCache cache;
            for (int index = begin; index < end; ++index) {
                const CondensedElement& element = cache.get(grid.voxels[index], problem.quadrature[index]);
                const auto own = forces.inner.middleRows<innerUnknowns>(innerUnknowns * index);
                for (int corner = 0; corner < 8; ++corner) {
                    multiplyAdd(forces.nodal.middleRows<3>(3 * grid.voxels[index].nodes[corner]),
                                element.recovery.middleCols<3>(3 * corner).transpose(), own);
                }
                multiply(innerMoves.middleRows<innerUnknowns>(innerUnknowns * index), element.compliance, own);
                innerMoves.middleRows<innerUnknowns>(innerUnknowns * index) /= moduli[index];
            }
        });
        const Matrix nodal = elastic.staticResponses(std::move(forces.nodal), progress, closeSolve);
        terms.push_back({nodal, recoverInnerModes(grid, problem.quadrature, nodal) + innerMoves});
    }
    return terms;
}

}  // namespace supple
