#include <gtest/gtest.h>

#include <random>

#include "core/geometry/weld.hpp"
#include "core/geometry/winding.hpp"
#include "core/voxel/brush.hpp"
#include "core/voxel/fill.hpp"
#include "core/voxel/locate.hpp"
#include "core/voxel/topology.hpp"
#include "core/voxel/voxelize.hpp"
#include "tests/support/shapes.hpp"

namespace supple::test {
namespace {

Lattice cubeLattice(double half, double spacing) {
    return layLattice(Bounds(Vec3::Constant(-half), Vec3::Constant(half)), {}, spacing);
}

int countSet(const Subcells& subcells) {
    int set = 0;
    subcells.forEach([&](const Vec3i&) { ++set; });
    return set;
}

MaterialGrid ballGrid() {
    return voxelize({.spheres = {Sphere{}}, .bounds = Bounds(-Vec3::Ones(), Vec3::Ones())}, {.resolution = 10});
}

TEST(Lattice, MergesCloseFacesUnlessAGapLiesBetween) {
    const auto planesWith = [](bool secondIsUpper) {
        const std::vector<FlatFace> faces{{.at = 0.33, .upper = true, .owner = 1},
                                          {.at = 0.331, .upper = secondIsUpper, .owner = 2}};
        return layLattice(Bounds(Vec3::Zero(), Vec3::Ones()), faces, 0.1).planes[0];
    };
    EXPECT_EQ(std::ranges::count(planesWith(true), 0.33), 1);
    EXPECT_EQ(std::ranges::count(planesWith(true), 0.331), 0);
    EXPECT_EQ(std::ranges::count(planesWith(false), 0.331), 1);
}

TEST(Subcells, GrowAndShrinkAcrossWordsAndStopAtTheEdge) {
    Subcells subcells({20, 2, 2});
    subcells.set({63, 3, 3});
    subcells.set({79, 0, 7});
    subcells.grow(2);
    EXPECT_EQ(countSet(subcells), 125 + 27);
    subcells.shrinkToBlocks();
    EXPECT_EQ(countSet(subcells), 64 + 8);
}

TEST(Fill, RowsThroughVerticesAndEdgesCrossOnce) {
    // The octahedron's vertices and edges lie on rows of subcell centres, which are at odd multiples of 1/8.
    const Lattice lattice = cubeLattice(2, 1);
    const Vec3 centre(0.2, 0.125, 0.125);
    Mesh octahedron = ballMesh(centre, 1.5, 4);
    for (Vec3& position : octahedron.positions) position.tail<2>() = (8 * position.tail<2>()).array().round() / 8;
    Subcells solid(lattice.cells());
    fill(solid, lattice, octahedron);
    Subcells all(lattice.cells());
    fill(all, lattice, Box{.min = Vec3::Constant(-2), .max = Vec3::Constant(2)});
    all.forEach([&](const Vec3i& at) { EXPECT_EQ(solid[at], (lattice.centre(at) - centre).lpNorm<1>() < 1.5); });
}

TEST(Fill, FollowsTheWindingNumberOfAnOpenMesh) {
    // A ball with a saddle-shaped mouth, whose cap differs much from the surface where the number is a half.
    Mesh mesh = ballMesh(Vec3::Zero(), 0.9);
    std::erase_if(mesh.triangles, [&](const Triangle& triangle) {
        const Vec3& at = mesh.positions[triangle[0]];
        return at.y() > 0.2 + (at.x() * at.x()) - (at.z() * at.z());
    });
    const Lattice lattice = cubeLattice(1, 0.25);
    Subcells solid(lattice.cells());
    fill(solid, lattice, mesh);
    const WindingField winding(mesh);
    Subcells all(lattice.cells());
    fill(all, lattice, Sphere{});
    int wrong = 0;
    all.forEach([&](const Vec3i& at) {
        const double number = winding.at(lattice.centre(at));
        if (std::abs(std::abs(number) - 0.5) > 0.1 && solid[at] != (std::abs(number) > 0.5)) ++wrong;
    });
    EXPECT_GT(countSet(solid), 5000);
    EXPECT_LT(wrong, 5);
}

TEST(Topology, PiecesThatMeetAtAnEdgeShareNoNodeUntilJoined) {
    const Lattice lattice = cubeLattice(1, 2);
    Subcells solid(lattice.cells());
    solid.setBlock({0, 0, 0});
    solid.setBlock({2, 2, 0});
    Pieces pieces(solid);
    EXPECT_FALSE(pieces.connected());
    EXPECT_EQ(count(makeGrid(lattice, pieces).nodes), 16);
    joinParts(solid, lattice, pieces);
    EXPECT_EQ(count(makeGrid(lattice, pieces).nodes), 8);
}

TEST(Topology, AnyScatterBecomesOnePiece) {
    const Lattice lattice = cubeLattice(1, 0.25);
    for (unsigned seed = 0; seed < 20; ++seed) {
        std::mt19937 random(seed);
        std::uniform_int_distribution<int> along(0, 31);
        Subcells solid(lattice.cells());
        for (unsigned block = 0; block < 2 + (20 * seed); ++block) {
            solid.setBlock({along(random), along(random), along(random)});
            solid.set({along(random), along(random), along(random)});
        }
        Pieces pieces(solid);
        joinParts(solid, lattice, pieces);
        EXPECT_TRUE(pieces.connected()) << seed;
    }
}

TEST(Locate, KeepsThePositionAndFindsTheNearestMaterial) {
    const MaterialGrid grid = ballGrid();
    for (const Vec3& point : {Vec3(0.13, 0.2, -0.5), Vec3(0.9, 0.9, 0.9), Vec3(0, -40, 3)}) {
        const GridPoint found = locate(grid, point);
        EXPECT_LT((grid.restPosition(found) - point).norm(), 1e-12);
        EXPECT_NEAR(distanceToMaterial(grid, found.voxel, point), std::max(0.0, point.norm() - 1), 0.05);
    }
}

TEST(Brush, PaintsWhatThePreviewShows) {
    const MaterialGrid grid = ballGrid();
    const Stroke stroke{.falloff = 0.5,
                        .dabs = {{.from = {1, 0, 0}, .to = {1, 0, 0}, .radius = 0.7},
                                 {.from = {-0.5, -900, 0}, .to = {-0.5, 0.3, 0.2}, .radius = 0.3}}};
    const Brush brush(grid, stroke);
    for (int voxel = 0; voxel < count(grid.voxels); ++voxel) {
        Brush::Strengths strengths = Brush::Strengths::Zero();
        brush.sample(voxel, strengths);
        for (int bit = 0; bit < 64; ++bit) {
            const Vec3 local = (subcellOffset(bit).cast<double>().array() + 0.5) / 4;
            ASSERT_NEAR(strengths[bit], strengthAt(stroke, grid.restPosition({.voxel = voxel, .local = local})), 1e-4);
        }
    }
}

}  // namespace
}  // namespace supple::test
