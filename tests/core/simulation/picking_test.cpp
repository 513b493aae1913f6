#include "core/simulation/picking.hpp"

#include "scenes.hpp"

namespace supple {
namespace {

/// The beam, soft enough to hang nearly straight down, at some placement.
const Snapshot& bentBeam() {
    static const Snapshot snapshot = [] {
        BodySpec body = beam();
        body.design.material.young = 2e5;
        body.placement = {.translate = {1, 2, 3}, .axis = {0, 1, 0.1}, .degrees = 40};
        World world(sceneOf(body));
        world.solveStatic();
        return world.snapshot();
    }();
    return snapshot;
}

TEST(Inversion, FindsTheRestPointInAboutThreeIterations) {
    const BodySnapshot& body = bentBeam().bodies[0];
    ASSERT_LT(body.probes[0].y(), -0.3);
    std::mt19937 random(2);
    std::uniform_real_distribution<double> unit(0, 1);
    constexpr int trials = 200;
    int iterations = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const Vec3 rest{0.6 * unit(random), 0.1 * unit(random) - 0.05, 0.1 * unit(random) - 0.05};
        const Inversion found = invertSkinning(*body.model, body.position, body.worldPoint(rest));
        EXPECT_TRUE(found.inside);
        EXPECT_LT((found.rest - rest).norm(), 1e-5);
        iterations += found.iterations;
    }
    EXPECT_LE(iterations, 3 * trials);
}

TEST(Inversion, SurvivesAPointOutsideAndABodyCrushedFlat) {
    const BodySnapshot& body = bentBeam().bodies[0];
    EXPECT_FALSE(invertSkinning(*body.model, body.position, {5, 5, 5}).inside);

    Coefficients flat = body.model->rest;
    flat.row(1).setZero();
    const Inversion found = invertSkinning(*body.model, flat, {0.31, 0, 0.02});
    EXPECT_LT(found.error, 1e-5);
    EXPECT_NEAR(found.rest.x(), 0.31, 1e-5);
}

TEST(Picking, GivesTheRestPointAndNormalOfTheDeformedSurface) {
    const BodySnapshot& body = bentBeam().bodies[0];
    for (const double x : {0.1, 0.33, 0.57}) {
        const Vec3 rest(x, 0.05, 0.013);
        const Vec3 world = body.worldPoint(rest);
        const Vec3 up = (world - body.worldPoint({x, 0.04, 0.013})).normalized();
        const auto hit = pickBody(bentBeam(), world + 2 * up, -3 * up);
        ASSERT_TRUE(hit);
        EXPECT_FALSE(hit->onCut);
        EXPECT_NEAR(hit->distance, 2, 0.002);
        EXPECT_LT((hit->rest - rest).norm(), 0.001);
        EXPECT_LT((body.worldPoint(hit->rest) - hit->world).norm(), 0.002);
        EXPECT_GT(hit->normal.dot(up), 0.95);
        EXPECT_LT((hit->restNormal - Vec3::UnitY()).norm(), 1e-9);
        EXPECT_FALSE(pickBody(bentBeam(), world + 2 * up, up));
    }
}

TEST(Picking, TakesTheNearestBodyAndSeesPastAClippingPlane) {
    const Snapshot snapshot = World(Scene{.bodies = {cube(), cube({0, 0, 1}), cube({5, 0, 0})}}).snapshot();
    const Vec3 eye(0.02, 0.03, 4);
    const Vec3 ahead = -Vec3::UnitZ();
    EXPECT_EQ(pickBody(snapshot, eye, ahead).value().body, 1);

    const BodyHit cut = pickBody(snapshot, eye, ahead, Plane{{0, 0, 1.04}, {0, 0, 2}}).value();
    EXPECT_TRUE(cut.onCut);
    EXPECT_EQ(cut.body, 1);
    EXPECT_LT((cut.rest - Vec3(0.02, 0.03, 0.04)).norm(), 1e-5);
    EXPECT_EQ(cut.normal, Vec3::UnitZ());

    const BodyHit behind = pickBody(snapshot, eye, ahead, Plane{{0, 0, 0.5}, {0, 0, 1}}).value();
    EXPECT_FALSE(behind.onCut);
    EXPECT_EQ(behind.body, 0);
    EXPECT_NEAR(behind.world.z(), 0.1, 1e-5);

    EXPECT_FALSE(pickBody(snapshot, eye, ahead, Plane{{0, 0, 2}, {0, 0, -1}}));
    EXPECT_FALSE(pickBody(snapshot, eye, ahead, Plane{Vec3::Zero(), Vec3::UnitX()}));
}

TEST(Picking, MeetsEveryKindOfColliderAtItsPlacement) {
    const auto triangle =
        std::make_shared<Surface>(Surface{.mesh = {{{-1, 1, 0}, {1, 1, 1}, {1, 1, -1}}, {{0, 1, 2}}}});
    Scene scene;
    scene.environment.colliders = {{.form = Plane{}},
                                   {.form = Box{{-1, -1, -1}, {2, 1, 1}}, .placement = {{10, 0, 0}, Vec3::UnitZ(), 90}},
                                   {.form = Sphere{{20, 2, 0}, 1}},
                                   {.form = Capsule{{29, 3, 0}, {31, 3, 0}, 1}},
                                   {.form = MeshShape{.scale = 5, .surface = triangle}, .keys = {{0, {{40, 0, 0}}}}}};
    const Snapshot snapshot = World(scene).snapshot();
    const std::array heights{0.0, 2.0, 3.0, 4.0, 5.0};
    for (int collider = 0; collider < count(heights); ++collider) {
        const ColliderHit hit = pickCollider(snapshot, {10.0 * collider, 9, 0.001}, -Vec3::UnitY()).value();
        EXPECT_EQ(hit.collider, collider);
        EXPECT_NEAR(hit.world.y(), heights.at(collider), 0.005);
        EXPECT_GT(hit.normal.y(), 0.99);
    }
    EXPECT_FALSE(pickCollider(snapshot, {0, 9, 0}, Vec3::UnitY()));
}

}  // namespace
}  // namespace supple
