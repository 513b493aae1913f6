#include <gtest/gtest.h>

#include <numbers>

#include "core/modes/elastic_grid.hpp"
#include "tests/support/grids.hpp"

namespace supple {
namespace {

Eigen::ArrayXd frequencies(const MaterialGrid& grid) {
    ElasticGrid elastic(grid, makeQuadrature(grid), findAnchors(grid));
    return elastic.vibrationModes(4, {}).squaredFrequencies.array().sqrt() / (2 * std::numbers::pi);
}

TEST(Modes, ACantileverRingsAsInCalculix) {
    const Eigen::ArrayXd hertz = frequencies(test::blockGrid({60, 6, 6}, 1.0 / 60, {.young = 2e8}, true));
    EXPECT_NEAR(hertz[0], 7.203, 0.03);
    EXPECT_NEAR(hertz[1], 7.203, 0.03);
}

TEST(Modes, AFreeRodRingsAsInBeamTheoryAndHasNoRigidModes) {
    const Eigen::ArrayXd hertz = frequencies(test::blockGrid({120, 3, 3}, 1.0 / 120, {.young = 2e8}, false));
    const double expected = 22.373 / (2 * std::numbers::pi) * std::sqrt(2e8 / 1000 / 12) / 40;
    EXPECT_NEAR(hertz[0], expected, 0.01 * expected);
}

TEST(Modes, ASingleVoxelHasFewerModesThanAskedFor) {
    const MaterialGrid grid = test::blockGrid({1, 1, 1}, 1, {}, true);
    const ElasticGrid::Modes modes = ElasticGrid(grid, makeQuadrature(grid), findAnchors(grid)).vibrationModes(14, {});
    EXPECT_TRUE(modes.shapes.allFinite());
    EXPECT_EQ((modes.squaredFrequencies.array() > 0).count(), 12);
}

}  // namespace
}  // namespace supple
