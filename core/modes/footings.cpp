#include "core/modes/footings.hpp"

#include "core/numerics/lanes.hpp"

namespace supple {
namespace {

/// Forces against a sole's departure from a rigid motion: upwards in the first column, and along the floor in the
/// second.
Matrix restoringForces(const MaterialGrid& grid, const Footing& footing, const Eigen::VectorXd& response) {
    std::vector<Vec3> positions(grid.nodes.size());
    for (int node = 0; node < count(positions); ++node) positions[node] = grid.nodePosition(node);
    Matrix departure = Matrix::Zero(response.size(), laneCount);
    departure.col(0) = response;
    RigidMotions(positions, footing.shares).removeFrom(departure);
    Matrix forces = Matrix::Zero(response.size(), 2);
    for (int node = 0; node < count(positions); ++node) {
        const Vec3 force = -footing.shares[node] * departure.block<3, 1>(3 * node, 0);
        const Vec3 upwards = force.dot(footing.up) * footing.up;
        forces.middleRows<3>(3 * node) << upwards, force - upwards;
    }
    return forces;
}

}  // namespace

Matrix footingResponses(const MaterialGrid& grid, ElasticGrid& elastic, const std::vector<Footing>& footings,
                        double tolerance, const Progress& progress) {
    const int sides = count(footings);
    Matrix forces = Matrix::Zero(elastic.masses().size(), roundUpToLanes(sides));
    for (int side = 0; side < sides; ++side)
        forces.col(side) = footings[side].up.lazyProduct(footings[side].shares.transpose()).reshaped();
    Matrix standing = elastic.staticResponses(std::move(forces), progress, tolerance);
    const Eigen::ArrayXXd energies = elastic.energies(standing);
    standing.array().rowwise() *= (energies > 0).select(energies.rsqrt(), 0).row(0);

    forces = Matrix::Zero(standing.rows(), roundUpToLanes(2 * sides));
    for (int side = 0; side < sides; ++side)
        forces.middleCols<2>(2 * side) = restoringForces(grid, footings[side], standing.col(side));
    const Matrix restored = elastic.staticResponses(forces, progress, tolerance);
    Matrix result(standing.rows(), 3 * sides);
    result.leftCols(sides) = standing.leftCols(sides);
    for (int column = 0; column < 2 * sides; ++column) {
        // As much of it as undoes the departure.
        const double work = forces.col(column).dot(restored.col(column));
        result.col(sides + column) =
            (work > 0 ? -forces.col(column).dot(standing.col(column / 2)) / work : 0) * restored.col(column);
    }
    return result;
}

}  // namespace supple
