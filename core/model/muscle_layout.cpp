#include "core/model/muscle_layout.hpp"

#include "core/base/parallel.hpp"
#include "core/fem/assembly.hpp"
#include "core/fem/multigrid.hpp"
#include "core/geometry/distance.hpp"
#include "core/numerics/lanes.hpp"
#include "core/voxel/subcells.hpp"

namespace supple {
namespace {

double distanceToMuscle(const Muscle& muscle, const Vec3& point) {
    double nearest = muscle.where ? signedDistance(*muscle.where, point) : std::numeric_limits<double>::infinity();
    for (const Capsule& dab : muscle.stroke) nearest = std::min(nearest, signedDistance(dab, point));
    return nearest;
}

Eigen::VectorXd muscleShares(const Muscle& muscle, const MaterialGrid& grid) {
    Eigen::VectorXd shares = Eigen::VectorXd::Zero(count(grid.voxels));
    parallelFor(count(grid.voxels), 256, [&](int index) {
        const Voxel& voxel = grid.voxels[index];
        const double outside = distanceToMuscle(muscle, grid.restPosition({index, Vec3::Constant(0.5)}));
        if (voxel.rigid || outside > grid.size(voxel).norm() / 2) return;
        int inside = 0;
        forEachBit(voxel.occupancy, [&](int bit) {
            const Vec3 local = (subcellOffset(bit).cast<double>().array() + 0.5) / subcellsPerSide;
            if (distanceToMuscle(muscle, grid.restPosition({index, local})) <= 0) ++inside;
        });
        shares[index] = 1.0 * inside / std::popcount(voxel.occupancy);
    });
    return shares;
}

Vec3 alongStroke(const std::vector<Capsule>& stroke, const Vec3& point) {
    Vec3 sum = Vec3::Zero();
    for (const Capsule& dab : stroke) {
        const double reach = (closestOnSegment(point, dab.from, dab.to) - point).norm() / dab.radius;
        sum += std::exp(-2 * reach * reach) * (dab.to - dab.from);
    }
    return sum;
}

/// A potential that rises from the origin to the insertion. Fibres follow its gradient, as a flow through the muscle
/// would (Choi and Blemker 2013).
Eigen::VectorXd flowPotential(const Muscle& muscle, const std::string& key, const VoxelBody& matter,
                              const Quadrature& quadrature, const Eigen::VectorXd& shares, const Progress& progress) {
    constexpr double leak = 1e-3;  // Lets the two ends lie beyond the muscle, on its tendons or bones.
    const int nodes = count(matter.grid.nodes);
    Matrix potential = Matrix::Zero(nodes, laneCount);
    std::vector<bool> held(nodes);
    for (const bool inserted : {false, true}) {
        const std::vector<int> end = nodesHeldBy(matter, *(inserted ? muscle.insertion : muscle.origin));
        if (end.empty()) throw InputError(key + (inserted ? ".insertion" : ".origin") + ": the zone meets no material");
        for (const int node : end) {
            held[node] = true;
            potential(node, 0) = inserted ? 1 : 0;
        }
    }
    SparseMatrix matrix = assembleLaplacian(matter.grid, quadrature, shares.array() + leak);
    Matrix right = potential;
    matrix.apply(-potential, right);
    // A loose part would leave the matrix singular.
    addDiagonal(matrix, Eigen::VectorXd::Constant(nodes, 1e-9 * leak * matter.grid.spacing));
    potential += Multigrid(matter.grid, std::move(matrix), held).solve(std::move(right), 1e-5, progress);
    return potential.col(0);
}

}  // namespace

Musculature layMuscles(const std::vector<Muscle>& muscles, const VoxelBody& matter, const Quadrature& quadrature,
                       const Progress& progress) {
    const MaterialGrid& grid = matter.grid;
    Musculature result{count(muscles), std::vector<std::vector<Musculature::Strand>>(grid.voxels.size())};
    for (int index = 0; index < count(muscles); ++index) {
        const Muscle& muscle = muscles[index];
        const std::string key = "muscles." + std::to_string(index);
        const Eigen::VectorXd shares = muscleShares(muscle, grid);
        if (shares.isZero(0))
            throw InputError(key + (muscle.where ? ".where" : ".stroke") + ": the zone holds no soft material");
        const bool flows = muscle.origin && muscle.insertion;
        const Eigen::VectorXd potential =
            flows ? flowPotential(muscle, key, matter, quadrature, shares, progress) : Eigen::VectorXd();
        bool any = false;
        for (int voxel = 0; voxel < count(grid.voxels); ++voxel) {
            if (shares[voxel] == 0) continue;
            const VoxelRule& rule = quadrature[voxel];
            Vec3 direction = muscle.direction ? *muscle.direction
                                              : alongStroke(muscle.stroke, grid.restPosition({voxel, rule.centroid}));
            if (flows) {
                const Eigen::Matrix<double, 8, 1> corners = potential(grid.voxels[voxel].nodes);
                direction = cornerGradients(rule.centroid, rule.size) * (corners.array() - corners[0]).matrix();
            }
            if (direction.isZero(0)) continue;  // Within an end, where it is tendon.
            result.strands[voxel].push_back({index, shares[voxel], direction.normalized()});
            any = true;
        }
        if (!any) throw InputError(key + ": its fibres have no direction: its two ends are at one place");
    }
    return result;
}

}  // namespace supple
