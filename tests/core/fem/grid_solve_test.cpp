#include "core/fem/assembly.hpp"
#include "core/fem/coarsen.hpp"
#include "core/fem/element.hpp"
#include "core/fem/full_statics.hpp"
#include "core/fem/multigrid.hpp"
#include "tests/support/finite_differences.hpp"
#include "tests/support/grids.hpp"

namespace supple {
namespace {

using test::blockGrid;

Matrix restPositions(const MaterialGrid& grid) {
    Matrix positions(count(grid.nodes), 3);
    for (int node = 0; node < positions.rows(); ++node) positions.row(node) = grid.nodePosition(node);
    return positions;
}

double elementEnergy(const MaterialGrid& grid, const std::function<Vec3(const Vec3&)>& displacement) {
    const CornerMatrix stiffness =
        condense(unitStiffness(makeQuadrature(grid)[0], grid.voxels[0].material.poisson)).stiffness;
    Eigen::Matrix<double, cornerUnknowns, 1> u;
    for (int corner = 0; corner < 8; ++corner) u.segment<3>(3 * corner) = displacement(grid.nodePosition(corner));
    return u.dot(stiffness.lazyProduct(u)) / 2;
}

TEST(Element, ShapeGradientsMatchFiniteDifferences) {
    const Vec3 size(1, 2, 0.5);
    const Vec3 local(0.2, 0.9, -0.1);
    const auto values = [&](const Eigen::VectorXd& x) -> Eigen::VectorXd {
        return Eigen::Matrix<double, 8, 1>(GridPoint{0, Vec3(x).cwiseQuotient(size)}.weights().data());
    };
    test::expectJacobian(values, local.cwiseProduct(size), cornerGradients(local, size).transpose());
}

TEST(Element, DoesNotLockInBendingEvenAsAThinSlab) {
    MaterialGrid grid = blockGrid({1, 1, 1}, 1, {.poisson = 0.49}, false);
    const auto bending = [](double middle) {
        return [middle](const Vec3& p) {
            const Vec3 q = p - Vec3(0.5, middle, 0.5);
            return Vec3(q.x() * q.y(), 0, -0.49 * q.y() * q.z());
        };
    };
    EXPECT_NEAR(elementEnergy(grid, bending(0.5)), 1.0 / 24, 1e-12);  // EI κ² L / 2
    grid.voxels[0].occupancy = 0x000F000F000F000F;                    // The lowest quarter in y.
    EXPECT_NEAR(elementEnergy(grid, bending(0.125)), 1.0 / 24 / 64, 1e-12);
}

TEST(Element, ACutVoxelPassesThePatchTest) {
    MaterialGrid grid = blockGrid({1, 1, 1}, 1, {.poisson = 0.25}, false);
    grid.voxels[0].occupancy = 0x0137137F37FF7FFF;
    EXPECT_NEAR(elementEnergy(grid, [](const Vec3& p) { return Vec3(1, 2, 3).cross(p); }), 0, 1e-12);
    EXPECT_NEAR(elementEnergy(grid, [](const Vec3& p) { return Vec3(p.x(), -p.y() / 4, -p.z() / 4); }),
                grid.voxels[0].fill() / 2, 1e-12);
}

TEST(CoarseGrid, ReproducesLinearFieldsAndKeepsCloseLimbsApart) {
    // A fork whose prongs are one voxel apart: two levels up, they share cells.
    const MaterialGrid fine =
        blockGrid({13, 3, 1}, 1, {}, false, [](const Vec3i& cell) { return cell.y() != 1 || cell.x() == 0; });
    const CoarseGrid once = coarsen(fine);
    Matrix coarse = Matrix::Zero(count(once.grid.nodes), 8);
    coarse.leftCols(3) = restPositions(once.grid);
    Matrix interpolated(count(fine.nodes), 8);
    once.interpolation.apply(coarse, interpolated);
    EXPECT_TRUE(interpolated.leftCols(3).isApprox(restPositions(fine)));
    EXPECT_EQ(std::ranges::count(once.grid.voxels, Vec3i(5, 0, 0), &Voxel::cell), 1);
    EXPECT_EQ(std::ranges::count(coarsen(once.grid).grid.voxels, Vec3i(2, 0, 0), &Voxel::cell), 2);
}

TEST(Multigrid, SolvesElasticityAroundAStiffInclusion) {
    const MaterialGrid grid = blockGrid({15, 14, 13}, 0.1, {}, true);
    Eigen::VectorXd young(count(grid.voxels));
    for (int i = 0; i < young.size(); ++i)
        young[i] = (grid.voxels[i].cell - Vec3i(8, 7, 6)).squaredNorm() < 12 ? 1e4 : 1;
    Multigrid solver(grid, assembleElasticity(grid, makeQuadrature(grid), young), findAnchors(grid).pinned);
    Matrix expected = randomMatrix(3 * count(grid.nodes), 8, 1);
    for (int row = 0; row < expected.rows(); ++row) expected.row(row) *= grid.nodePosition(row / 3).x();
    Matrix right;
    solver.apply(expected, right);
    EXPECT_TRUE(solver.solve(right, 1e-9).isApprox(expected, 1e-5));
}

TEST(Anchors, RigidMaterialThatTouchesAPinIsPinned) {
    MaterialGrid grid = blockGrid({9, 1, 1}, 1, {}, true);
    for (const int voxel : {0, 3, 4, 7}) grid.voxels[voxel].rigid = true;
    const Anchors anchors = findAnchors(grid);
    EXPECT_EQ(anchors.rigidCount, 2);
    ASSERT_EQ(count(anchors.patches), 3);
    EXPECT_EQ(count(anchors.patches[2].nodes), 8);
}

TEST(FullStatics, FollowsTheForceExtensionLawOfABar) {
    const MaterialGrid grid = blockGrid({6, 1, 1}, 1, {.young = 1, .poisson = 0}, true);
    constexpr double strain = 0.4;
    Matrix forces = Matrix::Zero(count(grid.nodes), 3);
    for (int node = 6; node < forces.rows(); node += 7)
        forces(node, 0) = (strain + 1.5 * strain * strain + 0.5 * strain * strain * strain) / 4;
    const auto pose =
        solveFullStatics({grid, makeQuadrature(grid), findAnchors(grid), {Law::StVenantKirchhoff}, forces},
                         {restPositions(grid), Matrix::Zero(18, 3)}, {});
    ASSERT_TRUE(pose);
    EXPECT_NEAR(pose->nodes(6, 0), 6 * (1 + strain), 1e-5);
}

}  // namespace
}  // namespace supple
