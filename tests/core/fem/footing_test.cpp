#include "core/fem/footing.hpp"

#include <gtest/gtest.h>

#include "tests/support/grids.hpp"

namespace supple {
namespace {

std::vector<GridPoint> middlesOf(const MaterialGrid& grid) {
    std::vector<GridPoint> points(grid.voxels.size());
    for (int voxel = 0; voxel < count(points); ++voxel) points[voxel] = {voxel, Vec3::Constant(0.5)};
    return points;
}

TEST(Footings, ACubeHasItsSixSides) {
    const MaterialGrid grid = test::blockGrid({8, 8, 8}, 1, {}, false);
    EXPECT_EQ(count(footingsOf(grid, makeQuadrature(grid), middlesOf(grid))), 6);
}

TEST(Footings, ALeaningWallTipsOntoItsFaceAndIsBorneBeneathItsCentre) {
    const MaterialGrid grid = test::blockGrid(
        {20, 16, 12}, 1, {}, false, [](const Vec3i& cell) { return cell.x() >= cell.y() && cell.x() < cell.y() + 4; });
    const Footing rest = footingsOf(grid, makeQuadrature(grid), middlesOf(grid)).back();
    EXPECT_GT(rest.up.dot(Vec3(-1, 1, 0).normalized()), 0.999);
    EXPECT_NEAR(rest.shares.sum(), 1, 1e-12);
    Vec3 pressed = Vec3::Zero();
    for (int node = 0; node < rest.shares.size(); ++node) pressed += rest.shares[node] * grid.nodePosition(node);
    EXPECT_LT((pressed - Vec3(9.5, 8, 6)).cross(rest.up).norm(), 0.3);
}

}  // namespace
}  // namespace supple
