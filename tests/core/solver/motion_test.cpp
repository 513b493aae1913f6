#include <numbers>
#include <random>

#include "core/material/rebound.hpp"
#include "core/model/dent_field.hpp"
#include "core/solver/tumble.hpp"
#include "tests/support/arena.hpp"
#include "tests/support/designs.hpp"
#include "tests/support/finite_differences.hpp"
#include "tests/support/lone_body.hpp"

namespace supple::test {
namespace {

constexpr double freeFall = 9.81;
constexpr double ballRadius = 0.05;
constexpr double fullTurn = 2 * std::numbers::pi;
const ColliderSpec levelFloor{.form = Plane{}};

ModelPointer ballOf(double young) {
    return buildModel({.shape = {Sphere{.radius = ballRadius}}, .material = {young}});
}

ModelPointer brickOf(double young) {
    return draftOf({.shape = {Box{{-0.2, -0.05, -0.1}, {0.2, 0.05, 0.1}}}, .material = {young}});
}

/// A prism about the z axis, as wide as its radius, with a side at the bottom.
ModelPointer wheelOf(int sides) {
    Mesh mesh{.positions = {{0, 0, -ballRadius / 2}, {0, 0, ballRadius / 2}}};
    for (int side = 0; side < sides; ++side) {
        const double angle = fullTurn * (side + 0.5) / sides;
        for (const double z : {-0.5, 0.5})
            mesh.positions.emplace_back(ballRadius * Vec3(std::sin(angle), -std::cos(angle), z));
        const int here = 2 + 2 * side;
        const int next = 2 + 2 * ((side + 1) % sides);
        mesh.triangles.insert(
            mesh.triangles.end(),
            {{0, next, here}, {1, here + 1, next + 1}, {here, next, next + 1}, {here, next + 1, here + 1}});
    }
    return buildModel({.shape = {meshShape(mesh)}, .material = {1e8}});
}

/// The share of a drop of half a metre that a ball regains.
double reboundOf(const ModelPointer& model, double step, double damping) {
    Arena arena{{.timeStep = step, .colliders = {levelFloor}}};
    arena.add(model, {0, ballRadius + 0.5, 0}, Vec3::Zero(), {.damping = {0, damping}});
    arena.run(0.42);
    double highest = 0;
    arena.run(0.4, [&] { highest = std::max(highest, arena.centre(0).y()); });
    return (highest - ballRadius) / 0.5;
}

/// How far a body goes in two seconds on a slope, over how far it would slide without friction.
double rolledShare(const ModelPointer& model, double degrees, double step = 1.0 / 60) {
    const double angle = degrees * fullTurn / 360;
    Arena arena{{.gravity = freeFall * Vec3(std::sin(angle), -std::cos(angle), 0),
                 .timeStep = step,
                 .colliders = {levelFloor}}};
    arena.add(model, {0, ballRadius, 0}, Vec3::Zero(), {.damping = {0, 1e-4}});
    arena.run(2);
    return arena.centre(0).x() / (2 * freeFall * std::sin(angle));
}

Vec3 angularMomentumOf(const LoneBody& body) {
    Coefficients centred = body.model->rest;
    Coefficients scratch = centred;
    return Tumble::of(*body.model, body.solver.state(0).position, body.solver.state(0).velocity, centred, scratch)
        .momentum;
}

TEST(Impacts, AnUndampedBallRegainsMostOfItsHeight) {
    for (const double young : {1e6, 1e8}) {
        const ModelPointer model = ballOf(young);
        for (const double step : {1.0 / 24, 1.0 / 60, 1.0 / 500}) {
            const double regained = reboundOf(model, step, 0);
            EXPECT_GT(regained, 0.85) << young << " Pa, " << step << " s";
            EXPECT_LE(regained, 1) << young << " Pa, " << step << " s";
        }
    }
}

TEST(Impacts, ADampedBallReboundsAsInAConvergedRunAndAsViscousHertzContactSays) {
    const ModelPointer model = ballOf(2e6);
    const double elastic = reboundOf(model, 1.0 / 60, 0);  // Hertz's contact leaves out the loss to vibration.
    for (const double damping : {1e-4, 1e-3}) {
        const double regained = reboundOf(model, 1.0 / 60, damping);
        EXPECT_NEAR(regained, reboundOf(model, 1.0 / 5000, damping), 0.03) << damping;
        EXPECT_NEAR(regained / elastic, ballRebound({2e6}, ballRadius, damping, std::sqrt(freeFall)), 0.06) << damping;
    }
}

TEST(Impacts, EqualBallsTradeSpeedsAlongTheirAxis) {
    const ModelPointer model = ballOf(1e7);
    for (const double speed : {1, 10}) {
        Arena arena{weightless};
        arena.add(model, Vec3::Zero(), {speed, 0, 0}, undamped);
        arena.add(model, {0.3, 0, 0}, Vec3::Zero(), undamped);
        arena.run(0.4);
        EXPECT_LT(arena.velocity(0).norm(), 0.06 * speed);
        EXPECT_LT((arena.velocity(0) + arena.velocity(1) - Vec3(speed, 0, 0)).norm(), 1e-3 * speed);
    }
}

TEST(Impacts, FastDampedBallsReboundAlongTheirAxis) {
    const ModelPointer model = ballOf(3e7);
    Arena arena{weightless};
    arena.add(model, {-0.5, 0, 0}, {5, 0, 0});
    arena.add(model, {0.5, 0, 0}, {-5, 0, 0});
    arena.run(0.3);
    EXPECT_LT(arena.velocity(0).x(), -0.2);
    EXPECT_LT(arena.velocity(0).tail<2>().norm(), 0.05);
}

TEST(Impacts, NoRandomDropOrCollisionGainsEnergy) {
    std::mt19937 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the cases must repeat.
    const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
    const auto within = [&](double most) {
        return Vec3{between(-most, most), between(-most, most), between(-most, most)};
    };
    const std::array models{draftOf({.shape = {Sphere{.radius = 0.1}}}), draftOf(cubeOf(1e5)), brickOf(1e5)};
    for (int trial = 0; trial < 24; ++trial) {
        const bool drop = trial % 2 == 0;
        Arena arena{drop ? Environment{.colliders = {levelFloor}} : weightless};
        arena.environment.timeStep = 1 / between(24, 120);
        for (int body = 0; body < (drop ? 1 : 2); ++body) {
            const ModelPointer& model = models[random() % models.size()];
            const Placement placement{Vec3(0, 0.3 + 0.6 * body + between(0, 0.1), 0) + within(0.04), within(1),
                                      between(0, 180)};
            const Vec3 velocity = within(0.2) + Vec3(0, (drop || body == 1 ? -1 : 1) * between(0.5, 3), 0);
            const BodySettings settings{.stiffnessScale = std::pow(10, between(0, 3)),
                                        .damping = {0, trial % 3 * 1e-4},
                                        .friction = between(0, 1)};
            arena.solver.addBody(model, settings, startingState(*model, placement.pose(), velocity, within(5)));
        }
        arena.run(0);
        const double start = arena.energy();
        EXPECT_LE(arena.run(0.7), 1.005 * start) << "trial " << trial;
        EXPECT_LT(arena.energy(), start) << "trial " << trial;
    }
}

TEST(Spin, AFreeBodyKeepsItsAngularMomentumAndAStiffOneItsEnergy) {
    const ModelPointer model = brickOf(1e8);
    for (const double step : {1.0 / 24, 1.0 / 60}) {
        LoneBody brick(model, {.gravity = Vec3::Zero(), .timeStep = step}, {},
                       10 * fullTurn * Vec3(0.1, 1, 0.2).normalized());
        const Vec3 momentum = angularMomentumOf(brick);
        const double energy = brick.solver.energies(0).kinetic;
        brick.run(3);
        EXPECT_LT((angularMomentumOf(brick) - momentum).norm(), 0.005 * momentum.norm());
        EXPECT_NEAR(brick.solver.energies(0).kinetic / energy, 1, 0.01);
    }
}

TEST(Spin, ABoxFlipsAboutItsMiddleAxisOnly) {
    const ModelPointer model = brickOf(1e8);
    for (int axis = 0; axis < 3; ++axis) {
        LoneBody brick(model, weightless, {}, 15 * Vec3::Unit(axis) + Vec3::Constant(0.1));
        double least = 1;
        while (brick.time < 2) {
            brick.run(brick.timeStep);
            least = std::min(least, brick.gradientAt(Vec3::Zero())(axis, axis));
        }
        EXPECT_NEAR(least, axis == 2 ? -1 : 1, 0.05) << "axis " << axis;
    }
}

TEST(Spin, TheRatesOfATumbleMatchFiniteDifferences) {
    const Tumble tumble{Vec3(1, 0.5, 0.4).asDiagonal(), {3, -4, 5}, {2, 1, -6}};
    const Eigen::VectorXd time = Eigen::VectorXd::Constant(1, 0.01);
    const Tumble::Instant instant = tumble.at(time[0]);
    expectJacobian([&](const Eigen::VectorXd& t) -> Eigen::VectorXd { return tumble.at(t[0]).turn.reshaped(); }, time,
                   instant.rate().reshaped());
    expectJacobian([&](const Eigen::VectorXd& t) -> Eigen::VectorXd { return tumble.at(t[0]).rate().reshaped(); }, time,
                   instant.secondRate().reshaped());
}

TEST(Rolling, BallsAndWheelsRollAtTheTextbookRate) {
    const ModelPointer ball = ballOf(1e8);
    const ModelPointer faceted =
        buildModel({.shape = {meshShape(ballMesh(Vec3::Zero(), ballRadius))}, .material = {1e8}});
    const ModelPointer wheel = wheelOf(48);
    for (const double degrees : {2, 15}) {
        EXPECT_NEAR(rolledShare(ball, degrees), 5.0 / 7, 0.02) << degrees;
        EXPECT_NEAR(rolledShare(faceted, degrees, 1.0 / 24), 5.0 / 7, 0.02) << degrees;
        EXPECT_NEAR(rolledShare(wheel, degrees), 2.0 / 3, 0.02) << degrees;
    }
}

TEST(Rolling, RealEdgesStayEdges) {
    EXPECT_NEAR(rolledShare(wheelOf(8), 10), 0, 1e-3);
}

TEST(Rolling, ABallThatStartsSlidingRollsOnAndOneThatIsLeftAloneSleeps) {
    const ModelPointer ball = ballOf(1e8);
    Arena arena{{.colliders = {levelFloor}}};
    arena.add(ball, {0, ballRadius, 0}, {2, 0, 0}, {.damping = {0, 1e-4}});
    arena.add(ball, {0, ballRadius, 1});
    arena.run(3);
    EXPECT_NEAR(arena.velocity(0).x(), 2 * 5.0 / 7, 0.05);
    EXPECT_TRUE(arena.solver.asleep(1));
}

TEST(Squeezing, ABallStaysBetweenTwoPlates) {
    const ModelPointer model = ballOf(1e5);
    for (const auto& [law, gap] :
         {std::pair{Law::NeoHookean, 0.03}, {Law::StableNeoHookean, 0.02}, {Law::Corotated, 0.02}}) {
        const ColliderSpec lower{.form = Box{{-0.3, -0.01, -0.3}, {0.3, 0, 0.3}}, .friction = 0};
        const ColliderSpec upper{.form = Box{{-0.3, 0.1, -0.3}, {0.3, 0.11, 0.3}},
                                 .friction = 0,
                                 .keys = {{0, {}}, {0.3, {{0, gap - 0.1, 0}}}}};
        Arena arena{{.gravity = Vec3::Zero(), .colliders = {lower, upper}}};
        arena.add(model, {0, ballRadius, 0}, Vec3::Zero(), {.law = law});
        arena.run(0.5);
        Bounds bounds;
        const BodyState& state = arena.solver.state(0);
        const DentField dent(*model, state.position, state.dent);
        for (const Vec3& rest : ballMesh(Vec3::Zero(), ballRadius).positions)
            bounds.extend(model->positionAt(state.position, locate(model->grid(), rest)) + dent.at(rest));
        EXPECT_GT(bounds.min().y(), -0.003) << gap;
        EXPECT_LT(bounds.max().y(), gap + 0.003) << gap;
    }
}

TEST(Squeezing, SteelOnFoamStaysStill) {
    Arena arena{{.colliders = {levelFloor}}};
    arena.add(buildModel({.shape = {Box{{-0.05, 0, -0.05}, {0.05, 0.05, 0.05}}}, .material = {1e6, 0, 30}}),
              Vec3::Zero());
    arena.add(buildModel({.shape = {Box{{-0.05, 0.05, -0.05}, {0.05, 0.15, 0.05}}}, .material = {2e11, 0.3, 7850}}),
              Vec3::Zero());
    arena.run(4);
    EXPECT_LT(std::hypot(arena.centre(1).x(), arena.centre(1).z()), 2e-4);
    EXPECT_NEAR(0.1 - arena.centre(1).y(), 7850 * 0.1 * freeFall / 1e6 * 0.05, 3e-4);
    EXPECT_TRUE(arena.solver.asleep(1));
}

}  // namespace
}  // namespace supple::test
