#include <gtest/gtest.h>

#include <functional>
#include <map>
#include <random>

#include "core/geometry/measure.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/scan/volume.hpp"
#include "core/scene/voxel_body.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

/// With voxels of a millimetre, and labels from 0 to 2.
std::shared_ptr<const Volume> labelled(const Vec3i& size, const std::function<int(const Vec3&)>& label) {
    Volume volume{.size = size, .levels = {{0}, {1}, {2}}};
    volume.toSpace.scale(0.001);
    for (int index = 0; index < size.prod(); ++index) {
        const Vec3i at(index % size.x(), index / size.x() % size.y(), index / size.x() / size.y());
        ++volume.levels[volume.codes.emplace_back(label(at.cast<double>()))].voxels;
    }
    return std::make_shared<const Volume>(std::move(volume));
}

TEST(Extraction, SmoothsTheStepsOfABallAndKeepsItsVolume) {
    // The larger volume has too many faces, and is averaged down.
    for (const int side : {40, 170}) {
        const Vec3 centre = Vec3::Constant(side / 2.0 - 0.3);
        const double radius = 0.46 * side;
        const auto volume =
            labelled(Vec3i::Constant(side), [&](const Vec3& at) { return (at - centre).norm() < radius; });
        const auto extraction = extract(volume, plainLabels(*volume));
        const Surface& surface = extraction->surface;
        EXPECT_NEAR(signedVolume(surface.mesh) / (1e-9 * volume->levels[1].voxels), 1, 0.003);
        EXPECT_NEAR(area(surface.mesh) / (4e-6 * std::numbers::pi * radius * radius), 1, 0.01);
        EXPECT_LE(count(surface.mesh.triangles), 200'000);
        for (int vertex = 0; vertex < count(surface.normals); ++vertex) {
            const Vec3 arm = 1000 * surface.mesh.positions[vertex] - centre;
            ASSERT_NEAR(arm.norm(), radius, 400 * extraction->cell(0, 0));
            ASSERT_GT(arm.normalized().dot(surface.normals[vertex].cast<double>()), 0.98);
        }
    }
}

TEST(Extraction, OfNoiseIsStillClosed) {
    std::mt19937 random(3);
    for (int trial = 0; trial < 20; ++trial) {
        const Vec3i size(1 + trial % 4, 2 + trial % 7, 9);
        const auto volume = labelled(size, [&](const Vec3& /*at*/) { return random() % 3; });
        const auto extraction = extract(volume, plainLabels(*volume));
        std::map<std::pair<int, int>, int> balance;
        for (const Triangle& triangle : extraction->solid.triangles) {
            for (int side = 0; side < 3; ++side) {
                const int from = triangle[side];
                const int to = triangle[(side + 1) % 3];
                balance[std::minmax(from, to)] += from < to ? 1 : -1;
            }
        }
        for (const auto& [edge, sum] : balance) ASSERT_EQ(sum, 0);
        for (const Vec3f& normal : extraction->surface.normals) ASSERT_NEAR(normal.norm(), 1, 1e-5);
    }
}

TEST(Extraction, UnseenMaterialHoldsLooseStructuresTogether) {
    const auto volume = labelled({60, 20, 20}, [](const Vec3& at) { return at.x() < 27 ? 1 : (at.x() < 33 ? 0 : 2); });
    Tissues tissues = plainLabels(*volume);
    for (Tissue& tissue : tissues.rows) tissue.young = 1e6;
    const MeshShape shape = withTissues({.volume = volume}, tissues);
    EXPECT_NEAR(signedVolume(shape.surface->mesh), 54 * 400e-9, 1e-9);
    const MaterialGrid grid = voxelizeBody({.shape = {shape}, .material = {.young = 2e3}}, 4000).grid;
    for (const double y : {0.005, 0.0095, 0.014}) {
        const Vec3 inGap(0.0295, y, y);
        const int voxel = locate(grid, inGap).voxel;
        EXPECT_EQ(distanceToMaterial(grid, voxel, inGap), 0);
        EXPECT_EQ(grid.voxels[voxel].material.young, 2e3);
    }
    tissues.gap = 0;
    EXPECT_NEAR(signedVolume(extract(volume, tissues)->solid), 54 * 400e-9, 1e-9);
}

TEST(Extraction, LeavesTheSlotInOnePieceOpen) {
    const auto volume = labelled({40, 20, 10}, [](const Vec3& at) { return at.x() < 8 || std::abs(at.y() - 9.5) > 1; });
    EXPECT_NEAR(signedVolume(extract(volume, plainLabels(*volume))->solid), 1e-9 * volume->levels[1].voxels, 1e-8);
}

TEST(Extraction, AHiddenLabelIsSimulatedAndShowsWhatLiesInIt) {
    const auto volume =
        labelled({20, 20, 20}, [](const Vec3& at) { return (at - Vec3::Constant(9.5)).norm() < 5 ? 2 : 1; });
    Tissues tissues = plainLabels(*volume);
    const MeshShape whole = withTissues({.volume = volume}, tissues);
    tissues.rows[1].colour = Vec3::UnitZ();
    EXPECT_EQ(withTissues(whole, tissues).surface, whole.surface);
    tissues.rows[0].presence = Presence::Hidden;
    const VoxelBody matter = voxelizeBody({.shape = {withTissues(whole, tissues)}}, 1000);
    EXPECT_NEAR(matter.surface->mesh.bounds().sizes().x(), 0.01, 0.001);
    EXPECT_NEAR(matter.grid.planes[0].back() - matter.grid.planes[0].front(), 0.02, 1e-9);
    for (const Eigen::Vector4f& colour : matter.surface->colours)
        ASSERT_TRUE(colour.isApprox(Eigen::Vector4f(0, 0, 1, 1)));
}

TEST(Tissues, AreGuessedFromNames) {
    for (const auto& [name, preset] : std::map<std::string, std::string>{{"rib_left_4", "bone"},
                                                                         {"Patellar Ligament", "ligament"},
                                                                         {"tibialis anterior", "muscle"},
                                                                         {"LeftFemur", "bone"},
                                                                         {"costal_cartilages", "cartilage"},
                                                                         {"iliac_artery_left", "vessel"},
                                                                         {"Left-Hippocampus", "brain"}}) {
        ASSERT_NE(guessTissue(name), nullptr) << name;
        EXPECT_EQ(guessTissue(name)->name, preset);
    }
    EXPECT_EQ(guessTissue("Segment_1"), nullptr);
    EXPECT_EQ(guessTissue("cribriform"), nullptr);
}

}  // namespace
}  // namespace supple
