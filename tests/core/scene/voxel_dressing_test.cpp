#include <gmock/gmock.h>

#include "core/scene/voxel_body.hpp"
#include "core/voxel/locate.hpp"
#include "tests/support/designs.hpp"

namespace supple::test {
namespace {

/// A bar of 20×4×4 voxels.
BodyDesign bar() {
    return {.shape = {Box{.min = {0, 0, 0}, .max = {1, 0.2, 0.2}}}, .model = {.resolution = 20}};
}

Box slice(double from, double to) {
    return {.min = {from, -9, -9}, .max = {to, 9, 9}};
}

Stroke dab(Paint paint, double x, double radius, double value = 0) {
    const Vec3 centre(x, 0.11, 0.11);
    return {.paint = paint, .value = value, .dabs = {{.from = centre, .to = centre, .radius = radius}}};
}

Voxel voxelAt(const BodyDesign& design, double x) {
    const MaterialGrid grid = voxelizeBody(design, 0).grid;
    return grid.voxels[locate(grid, {x, 0.11, 0.11}).voxel];
}

std::vector<Vec3> pinnedNodes(const BodyDesign& design) {
    const MaterialGrid grid = voxelizeBody(design, 0).grid;
    std::vector<Vec3> positions;
    for (const GridNode& node : grid.nodes) {
        if (node.pinned) positions.push_back(grid.position(node.at));
    }
    return positions;
}

int rigidVoxels(const BodyDesign& design) {
    return static_cast<int>(std::ranges::count_if(voxelizeBody(design, 0).grid.voxels, &Voxel::rigid));
}

Vec3 centreOfLoad(BodyDesign design, const Zone& zone) {
    design.loads = {{.where = zone}};
    const VoxelBody matter = voxelizeBody(design, 2000);
    EXPECT_NEAR(matter.loadShares[0].sum(), 1, 1e-12);
    Vec3 centre = Vec3::Zero();
    for (int node = 0; node < count(matter.grid.nodes); ++node) {
        centre += matter.loadShares[0][node] * matter.grid.nodePosition(node);
    }
    return centre;
}

TEST(VoxelMaterials, LaterRegionsWinAndAThinOneKeepsItsLayer) {
    BodyDesign design = bar();
    design.regions = {{.where = slice(0.31, 2), .young = 1e9, .density = 2000},
                      {.where = slice(0.7, 0.7004), .young = 10}};
    EXPECT_EQ(voxelAt(design, 0.3).material, design.material);
    EXPECT_EQ(voxelAt(design, 0.32).material, (Material{.young = 1e9, .density = 2000}));
    EXPECT_EQ(voxelAt(design, 0.7002).material, (Material{.young = 10, .density = 2000}));
}

TEST(VoxelMaterials, AMixHasTheMeanDensityAndTheStiffnessOfItsMajority) {
    BodyDesign design = bar();
    const auto mixUpTo = [&](double x) {
        design.regions = {{.where = Sphere{{x - 100, 0.1, 0.1}, 100}, .young = 1e9, .density = 2000}};
        return voxelAt(design, 0.52).material;
    };
    EXPECT_DOUBLE_EQ(mixUpTo(0.5125).density, 1250);
    EXPECT_NEAR(mixUpTo(0.5125).young, 2e5, 1e3);
    EXPECT_NEAR(mixUpTo(0.525).young, 1e7, 1e3);
    EXPECT_NEAR(mixUpTo(0.5375).young, 5e8, 1e6);
}

TEST(VoxelMaterials, PaintFadesOutAndErasingRestoresTheRegion) {
    BodyDesign design = bar();
    design.regions = {{.where = slice(0, 0.5), .young = 3e6}};
    design.strokes = {dab(Paint::Stiffness, 0.5, 0.4, 1e8), dab(Paint::Density, 0.5, 0.4, 500)};
    EXPECT_EQ(voxelAt(design, 0.32).material, (Material{.young = 1e8, .density = 500}));
    EXPECT_NEAR(std::log10(voxelAt(design, 0.83).material.young), 7, 0.6);
    EXPECT_EQ(voxelAt(design, 0.97).material, design.material);
    design.strokes.push_back(dab(Paint::Rigid, 0.5, 0.4));
    design.strokes.push_back(dab(Paint::Erase, 0.3, 0.15));
    EXPECT_EQ(voxelAt(design, 0.32).material, (Material{.young = 3e6}));
    EXPECT_FALSE(voxelAt(design, 0.32).rigid);
    EXPECT_TRUE(voxelAt(design, 0.6).rigid);
}

TEST(VoxelMaterials, ATinyRigidZoneTakesAVoxelUnlessItMissesTheBody) {
    BodyDesign design = bar();
    design.regions = {{.where = Sphere{{0.31, 0.1, 0.1}, 0.001}, .rigid = true},
                      {.where = Sphere{{0.5, 0.5, 0.1}, 0.001}, .rigid = true}};
    design.strokes = {dab(Paint::Rigid, 0.71, 0.001), dab(Paint::Rigid, 1.5, 0.001)};
    EXPECT_EQ(rigidVoxels(design), 2);
}

TEST(VoxelPins, AZoneThatTouchesAFaceClampsJustThatFace) {
    BodyDesign design = bar();
    design.pins = {{.where = slice(-1, 0)}};
    const std::vector<Vec3> nodes = pinnedNodes(design);
    EXPECT_EQ(count(nodes), 25);
    for (const Vec3& node : nodes) EXPECT_EQ(node.x(), 0);
}

TEST(VoxelPins, AMeshInSinglePrecisionStillTouchesItsZone) {
    BodyDesign design = meshDesign(boxMesh({0.1F, 0, 0}, {1.1F, 0.2, 0.2}));
    design.model.resolution = 20;
    design.pins = {{.where = slice(-1, 0.1)}};
    EXPECT_EQ(count(pinnedNodes(design)), 25);
}

TEST(VoxelPins, ASmallZoneHoldsAVoxelAndAnEmptyOneWarns) {
    BodyDesign design = bar();
    design.pins = {{.where = Sphere{{0.52, 0.12, 0.12}, 0.001}}, {.where = slice(3, 4)}};
    EXPECT_EQ(count(pinnedNodes(design)), 8);
    std::string warning;
    voxelizeBody(design, 0, {.onWarning = [&](const std::string& message) { warning += message; }});
    EXPECT_THAT(warning, testing::StartsWith("pins.1 meets no material"));
}

TEST(VoxelPins, ErasingFreesPaintButNotPins) {
    BodyDesign design = bar();
    design.pins = {{.where = slice(-1, 0)}};
    design.strokes = {dab(Paint::Pinned, 0.8, 0.1)};
    EXPECT_GT(count(pinnedNodes(design)), 35);
    design.strokes.push_back(dab(Paint::Erase, 0.5, 2));
    EXPECT_EQ(count(pinnedNodes(design)), 25);
}

TEST(VoxelLoads, AZoneThatTouchesAFaceLoadsJustThatFace) {
    EXPECT_TRUE(centreOfLoad(bar(), slice(1, 2)).isApprox(Vec3(1, 0.1, 0.1), 1e-9));
    EXPECT_LT((centreOfLoad(bar(), Box{{1, 0.2, -1}, {2, 1, 1}}) - Vec3(1, 0.2, 0.1)).norm(), 1e-3) << "an edge";
    EXPECT_LT((centreOfLoad(bar(), Sphere{{0.43, 0.2, 0.09}, 0.02}) - Vec3(0.43, 0.2, 0.09)).norm(), 1e-4);
}

TEST(VoxelLoads, BuriedAndDoubledFacesTakeNoMore) {
    const BodyDesign overlapping = boxesDesign({{{0, 0, 0}, {0.9, 0.2, 0.2}}, {{0.6, 0, 0}, {1, 0.2, 0.2}}});
    const BodyDesign touching =
        meshDesign(together({boxMesh({0, 0, 0}, {0.8, 0.2, 0.2}), boxMesh({0.8, 0, 0}, {1, 0.2, 0.2})}));
    const Vec3 expected = centreOfLoad(bar(), slice(0.13, 2));
    EXPECT_NEAR(expected.x(), ((0.87 * 0.8 * 0.565) + 0.04) / ((0.87 * 0.8) + 0.04), 1e-9);
    EXPECT_LT((centreOfLoad(overlapping, slice(0.13, 2)) - expected).norm(), 1e-9);
    EXPECT_LT((centreOfLoad(touching, slice(0.13, 2)) - expected).norm(), 1e-9);
}

TEST(VoxelLoads, AZoneThatMeetsNoSurfaceIsRefused) {
    EXPECT_THAT([] { centreOfLoad(bar(), Sphere{{0.5, 0.1, 0.1}, 0.05}); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("loads.0")));
}

}  // namespace
}  // namespace supple::test
