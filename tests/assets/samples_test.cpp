#include "assets/samples.hpp"

#include <gtest/gtest.h>

#include <map>

#include "assets/models.hpp"
#include "assets/sculpt/sculpture.hpp"
#include "assets/sculpt/shapes.hpp"
#include "core/format/scene_file.hpp"
#include "core/geometry/measure.hpp"
#include "core/scene/scan/tissues.hpp"
#include "core/simulation/world.hpp"

namespace supple {
namespace {

/// Whether every edge is run along once in each direction.
bool isClosed(const Mesh& mesh) {
    std::map<std::pair<int, int>, int> uses;
    for (const Triangle& triangle : mesh.triangles) {
        for (int corner = 0; corner < 3; ++corner) ++uses[{triangle[corner], triangle[(corner + 1) % 3]}];
    }
    return std::ranges::all_of(
        uses, [&](const auto& use) { return use.second == 1 && uses.contains({use.first.second, use.first.first}); });
}

TEST(Sculpture, ABallKeepsItsVolumeAndStaysClosedWhereItsColoursAreSharpened) {
    const sculpt::Sculpture ball{{Vec3::Constant(-1), Vec3::Constant(1)},
                                 [](const Vec3& point) { return sculpt::ball(point, Vec3::Zero(), 1); },
                                 [](const Vec3& point) { return sculpt::rgb(point.x() > 0.3 ? 0xFFFFFF : 0); }};
    const Surface plain = sculpt::mesh(ball, 4000);
    const Surface sharp = sculpt::mesh(ball, 4000, 2);
    EXPECT_GT(sharp.mesh.triangles.size(), plain.mesh.triangles.size());
    for (const Surface& surface : {plain, sharp}) {
        EXPECT_TRUE(isClosed(surface.mesh));
        EXPECT_NEAR(signedVolume(surface.mesh), 4 * std::numbers::pi / 3, 0.03);
    }
}

TEST(Creature, HasTheSameShapeAtAnyTriangleCount) {
    const double volume = signedVolume(makeCreature(20'000).mesh);
    for (const int triangles : {6000, 70'000}) {
        const Mesh mesh = makeCreature(triangles).mesh;
        EXPECT_NEAR(count(mesh.triangles), triangles, 0.05 * triangles);
        EXPECT_NEAR(signedVolume(mesh), volume, 0.02 * volume);
        EXPECT_NEAR(mesh.bounds().min().y(), 0, 0.002);
        EXPECT_TRUE(isClosed(mesh));
    }
}

TEST(Gallery, IsFoundBesideTheProgram) {
    ASSERT_EQ(count(samples()), 14);
    for (const Sample& sample : samples()) EXPECT_FALSE(sample.thumbnail.empty()) << sample.name;
    EXPECT_FALSE(iconPath().empty());
}

TEST(Gallery, EverySampleMovesAndStaysAboveItsFloor) {
    for (const Sample& sample : samples()) {
        SCOPED_TRACE(sample.name);
        Scene scene =
            openScene(sample.scene, {.onWarning = [](const std::string& warning) { ADD_FAILURE() << warning; }});
        for (BodySpec& body : scene.bodies) body.design.model.quality = Quality::Draft;
        World world(scene);
        const std::vector<Vec3> start = world.snapshot().bodies[0].surfacePositions();
        double furthest = 0;
        while (!world.reached(1.5)) {
            world.step();
            if (world.steps() % 5 != 0) continue;
            const Snapshot snapshot = world.snapshot();
            for (const BodySnapshot& body : snapshot.bodies) ASSERT_GT(body.bounds().min().y(), -0.03);
            const std::vector<Vec3> now = snapshot.bodies[0].surfacePositions();
            for (int vertex = 0; vertex < count(now); ++vertex)
                furthest = std::max(furthest, (now[vertex] - start[vertex]).norm());
        }
        EXPECT_GT(furthest, 0.02);
        EXPECT_LT(furthest, 4);
    }
}

TEST(Gallery, TheHoppersLoopCloses) {
    const std::vector<Sample> gallery = samples();
    const World world(openScene(std::ranges::find(gallery, "hopper", &Sample::name)->scene),
                      {.onWarning = [](const std::string& warning) { ADD_FAILURE() << warning; }});
    EXPECT_TRUE(world.scene().bodies[0].design.rig->seamless);
}

TEST(Knee, ItsCrumbsOfFatAreHeldSoThatItHasAnEquilibrium) {
    const std::vector<Sample> gallery = samples();
    Scene scene = openScene(std::ranges::find(gallery, "knee", &Sample::name)->scene);
    scene.environment.colliders.clear();
    World world(scene);
    world.solveStatic();
    const Snapshot rest = world.snapshot();
    for (const Vec3& node : rest.bodies[0].nodePositions()) ASSERT_GT(node.y(), 0);
}

TEST(Knee, TheQuadricepsLiftsTheTibiaThroughTheKneecap) {
    const std::vector<Sample> gallery = samples();
    Scene scene = openScene(std::ranges::find(gallery, "knee", &Sample::name)->scene);
    const Vec3 knee = scene.bodies[0].placement.translate;
    const Vec3 ankle = scene.bodies[0].probes[0].at;
    const auto shinAfterPull = [&] {
        World world(scene);
        while (!world.reached(1.8)) world.step();
        return Vec3(world.snapshot().bodies[0].worldPoint(ankle) - knee);
    };
    const Vec3 shin = shinAfterPull();
    EXPECT_GT(std::atan2(shin.x(), -shin.y()), 30 * std::numbers::pi / 180);
    EXPECT_NEAR(shin.norm(), ankle.norm(), 0.015) << "it turns about the knee";
    EXPECT_NEAR(shin.z(), 0, 0.02);

    // With the ligament below the kneecap torn, the same pull does little.
    auto& shape = std::get<MeshShape>(scene.bodies[0].design.shape.form);
    Tissues tissues = *shape.tissues;
    std::ranges::find(tissues.rows, "patellar ligament", &Tissue::name)->young = 3e3;
    shape.tissues = Opaque<Tissues>::of(tissues);
    EXPECT_LT(shinAfterPull().x(), 0.5 * shin.x());
}

}  // namespace
}  // namespace supple
