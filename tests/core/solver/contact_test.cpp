#include "tests/support/arena.hpp"
#include "tests/support/designs.hpp"

namespace supple::test {
namespace {

ModelPointer coarse(BodyDesign design, int resolution) {
    design.material.young = 1e6;
    design.model = {.quality = Quality::Draft, .resolution = resolution};
    return buildModel(design);
}

/// 0.2 m wide, around the origin.
const ModelPointer& block() {
    static const ModelPointer model = coarse({.shape = {Box{Vec3::Constant(-0.1), Vec3::Constant(0.1)}}}, 6);
    return model;
}

const ModelPointer& ball() {
    static const ModelPointer model = coarse({.shape = {Sphere{.radius = 0.1}}}, 8);
    return model;
}

class Contacts : public testing::Test, protected Arena {};

TEST_F(Contacts, ACollisionKeepsMomentumAndAddsNoEnergy) {
    environment.gravity.setZero();
    add(ball(), {-0.4, 0.03, 0.02}, {3, 0, 0});
    add(block(), Vec3::Zero(), {-0.5, 0, 0});
    const auto momentum = [&]() -> Vec3 { return ball()->mass * velocity(0) + block()->mass * velocity(1); };
    const Vec3 before = momentum();
    const double energyBefore = energy();
    EXPECT_LE(run(0.4), energyBefore * 1.001);
    EXPECT_LT((momentum() - before).norm(), 1e-3 * before.norm());
    EXPECT_GT(velocity(1).x(), 0.5);
    EXPECT_LT(centre(0).x(), centre(1).x());
}

TEST_F(Contacts, AFastThrowStopsAtAWallWithoutThickness) {
    environment.gravity.setZero();
    environment.colliders = {{.form = meshShape(sheetMesh(5))}};
    add(ball(), {0, 1.03, 0}, {0, -30, 0});
    run(0.2);
    EXPECT_GT(centre(0).y(), 0.095);
}

TEST_F(Contacts, AThrowOfTwiceItsWidthPerStepStopsAtAnotherBody) {
    environment.gravity.setZero();
    add(ball(), {-1.1, 0, 0}, {25, 0, 0});
    add(block(), Vec3::Zero());
    run(0.2);
    EXPECT_GT(centre(1).x() - centre(0).x(), 0.19);
}

TEST_F(Contacts, ABeamPinnedInAWallIsNotPushedOut) {
    environment.gravity.setZero();
    environment.colliders = {{.form = Box{{-0.2, -0.3, -0.3}, {0.04, 0.3, 0.3}}}};
    add(coarse({.shape = {Box{{0, -0.05, -0.05}, {0.6, 0.05, 0.05}}}, .pins = {{Box{{-1, -1, -1}, {0.01, 1, 1}}}}}, 24),
        Vec3::Zero());
    EXPECT_LT(run(0.5), 1e-6);
}

TEST_F(Contacts, BodiesThatStartOverlappingPartGently) {
    environment.gravity.setZero();
    add(ball(), {0.08, 0.01, 0});
    add(block(), Vec3::Zero());
    run(1.5);
    EXPECT_GT((centre(0) - centre(1)).norm(), 0.195);
    EXPECT_LT((velocity(0) - velocity(1)).norm(), 0.3);
}

TEST_F(Contacts, AStackOnASlopeRestsWithoutJitterOrCreep) {
    environment.gravity = {1.5, -9.7, 0};
    environment.colliders = {{.form = Box{{-1, -1, -1}, {1, 0, 1}}}};
    add(block(), {0, 0.1, 0});
    add(block(), {-0.02, 0.305, 0.01});
    run(1.5);
    const Vec3 settled = centre(1);
    EXPECT_NEAR(settled.y(), 0.3, 0.003);
    run(1.5);
    EXPECT_LT((centre(1) - settled).norm(), 1e-4);
    EXPECT_TRUE(solver.asleep(1));
}

TEST_F(Contacts, AMovingPlatformCarriesABodyByFriction) {
    environment.colliders = {{.form = Box{{-1, -1, -1}, {1, 0, 1}},
                              .keys = {{.time = 0.2}, {.time = 1.2, .placement = {.translate = {0.2, 0.2, 0}}}}}};
    add(block(), {0, 0.1, 0});
    run(1.2);
    EXPECT_LT((centre(0) - Vec3(0.2, 0.3, 0)).norm(), 0.005);
}

TEST_F(Contacts, ASmallPokerPushesAFlatFace) {
    environment.gravity.setZero();
    environment.colliders = {{.form = Sphere{{-0.2, 0.003, 0.002}, 0.005},
                              .keys = {{.time = 0}, {.time = 0.4, .placement = {.translate = {0.2, 0, 0}}}}}};
    add(block(), Vec3::Zero());
    run(0.4);
    EXPECT_GT(centre(0).x(), 0.1);
}

}  // namespace
}  // namespace supple::test
