#include "core/cubature/repair.hpp"

#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/cubature/limits.hpp"

namespace supple {
namespace {

/// For each of eight poses, the voxels in which it stores most energy, by how it stretches the lines between corners.
std::vector<int> mostStrained(const MaterialGrid& grid, const Basis& basis, const Matrix& poses,
                              const std::vector<int>& voxels) {
    using Moves = Eigen::Matrix<double, 3, laneCount, Eigen::RowMajor>;
    std::vector<Moves> moves(grid.nodes.size(), Moves::Zero());
    parallelFor(count(moves), 1024, [&](int node) {
        basis.visitNode(
            node, [&](int function, double value) { moves[node] += value * Moves::Map(&poses(3 * function, 0)); });
    });
    Matrix energies = Matrix::Zero(count(voxels), laneCount);
    parallelFor(count(voxels), 1024, [&](int index) {
        const Voxel& voxel = grid.voxels[voxels[index]];
        auto energy = energies.block<1, laneCount>(index, 0);
        for (const int to : voxel.nodes) {
            for (const int from : voxel.nodes) {
                if (from >= to) continue;
                const Vec3 line = grid.nodePosition(to) - grid.nodePosition(from);
                energy += (line.transpose() / line.squaredNorm()).lazyProduct(moves[to] - moves[from]).cwiseAbs2();
            }
        }
        energy *= voxel.material.young * grid.volume(voxel);
    });
    std::vector<int> chosen;
    for (int pose = 0; pose < laneCount; ++pose) {
        for (int pick = 0; pick < cubature_limits::voxelsPerSoftPose; ++pick) {
            int index = 0;
            if (energies.col(pose).maxCoeff(&index) <= 0) break;
            chosen.push_back(voxels[index]);
            energies.row(index).setZero();
        }
    }
    std::ranges::sort(chosen);
    return chosen;
}

}  // namespace

CubatureRule repairCubature(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                            Training training, const Matrix& stiffness, const std::vector<int>& voxels,
                            CubatureRule rule, const Progress& progress) {
    for (int repair = 0; repair < cubature_limits::mostRepairs; ++repair) {
        const Matrix soft = softPoses(training, grid, quadrature, basis, stiffness, rule);
        if (soft.size() == 0) break;
        Matrix poses(stiffness.rows(), laneCount + training.poses.cols());
        poses << soft, training.poses;
        training.poses = std::move(poses);
        training.work = product(training.tests.transpose(), product(stiffness, training.poses));
        rule = fitCubature(grid, quadrature, basis, training, mostStrained(grid, basis, soft, voxels), rule,
                           count(rule.points) + cubature_limits::pointsPerRepair, progress);
    }
    return rule;
}

}  // namespace supple
