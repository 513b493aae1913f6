#include <gtest/gtest.h>

#include "core/weights/local_weight.hpp"
#include "core/weights/smooth_weights.hpp"
#include "tests/support/grids.hpp"

namespace supple {
namespace {

using test::blockGrid;

FrameLayout place(const MaterialGrid& grid, int frames) {
    return placeFrames(grid, makeQuadrature(grid), findAnchors(grid), frames);
}

Matrix denseWeights(const MaterialGrid& grid, int frames) {
    const Anchors anchors = findAnchors(grid);
    const SparseMatrix sparse = smoothWeights(grid, makeQuadrature(grid), anchors, place(grid, frames));
    Matrix dense(sparse.rows(), 8);
    sparse.apply(Matrix::Identity(8, 8), dense);
    return dense;
}

int nodeAt(const MaterialGrid& grid, const Vec3i& at) {
    return static_cast<int>(std::ranges::find(grid.nodes, at, &GridNode::at) - grid.nodes.begin());
}

TEST(Placement, SpreadsFramesEvenlyAlongABar) {
    const MaterialGrid grid = blockGrid({40, 2, 2}, 1, {}, false);
    std::vector<double> places;
    for (const GridPoint& frame : place(grid, 4).frames) places.push_back(grid.restPosition(frame).x());
    std::ranges::sort(places);
    for (int frame = 0; frame < 4; ++frame) EXPECT_NEAR(places[frame], 5 + 10 * frame, 2.01);
}

TEST(Placement, GivesSoftMaterialTheFrames) {
    MaterialGrid grid = blockGrid({40, 2, 2}, 1, {}, false);
    for (Voxel& voxel : grid.voxels) voxel.material.young *= voxel.cell.x() < 20 ? 100 : 1;
    for (const GridPoint& frame : place(grid, 4).frames) EXPECT_GE(grid.restPosition(frame).x(), 19);
}

TEST(SmoothWeights, ShareOutUnityAndLeaveAnchorsToThemselves) {
    MaterialGrid grid = blockGrid({40, 3, 3}, 1, {}, true);
    for (Voxel& voxel : grid.voxels) voxel.rigid = voxel.cell.x() >= 35;
    const Matrix weights = denseWeights(grid, 5);
    EXPECT_GE(weights.minCoeff(), 0);
    EXPECT_TRUE(weights.rowwise().sum().isOnes(1e-12));
    EXPECT_EQ(weights(nodeAt(grid, {36, 1, 1}), 0), 1);
    EXPECT_EQ(weights(nodeAt(grid, {0, 1, 1}), 1), 1);
    EXPECT_EQ(weights(nodeAt(grid, {30, 1, 1}), 1), 0);
}

TEST(SmoothWeights, AreFlatAcrossAStiffPart) {
    MaterialGrid grid = blockGrid({40, 2, 2}, 1, {}, false);
    for (Voxel& voxel : grid.voxels) voxel.material.young *= std::abs(voxel.cell.x() - 20) < 6 ? 1e4 : 1;
    const Matrix weights = denseWeights(grid, 4);
    EXPECT_LT((weights.row(nodeAt(grid, {15, 1, 1})) - weights.row(nodeAt(grid, {26, 1, 1}))).norm(), 1e-3);
    EXPECT_GT((weights.row(nodeAt(grid, {4, 1, 1})) - weights.row(nodeAt(grid, {15, 1, 1}))).norm(), 0.3);
}

TEST(Weights, DoNotCrossTheGapOfAU) {
    const MaterialGrid grid =
        blockGrid({40, 7, 3}, 1, {}, false, [](const Vec3i& cell) { return cell.y() != 3 || cell.x() >= 37; });
    const int lower = nodeAt(grid, {2, 3, 1});
    const int upper = nodeAt(grid, {2, 4, 1});
    const Matrix weights = denseWeights(grid, 6);
    EXPECT_EQ(weights.row(lower).dot(weights.row(upper)), 0);

    const Eigen::VectorXd local = localWeight(grid, findAnchors(grid), pointAtNode(grid, lower), 6);
    EXPECT_EQ(local[lower], 1);
    EXPECT_GT(local[nodeAt(grid, {6, 3, 1})], 0);
    EXPECT_EQ(local[nodeAt(grid, {8, 3, 1})], 0);
    EXPECT_EQ(local[upper], 0);
}

}  // namespace
}  // namespace supple
