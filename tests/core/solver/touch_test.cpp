#include <random>

#include "core/model/dent_field.hpp"
#include "core/model/half_space.hpp"
#include "core/numerics/decompose.hpp"
#include "core/solver/dent_rows.hpp"
#include "core/solver/verify.hpp"
#include "tests/support/arena.hpp"
#include "tests/support/designs.hpp"
#include "tests/support/finite_differences.hpp"
#include "tests/support/instruction_sets.hpp"
#include "tests/support/lone_body.hpp"
#include "tests/support/pressed.hpp"

// The answers that name CalculiX are from version 2.20, with St Venant-Kirchhoff and large deflection.
namespace supple::test {
namespace {

const BodySettings settling{.law = Law::StVenantKirchhoff, .damping = {10, 0.01}};
const ColliderSpec slipperyFloor{.form = Plane{}, .friction = 0};

ModelPointer ballOf(double radius, const Material& material) {
    return buildModel({.shape = {Sphere{.radius = radius}}, .material = material});
}

Vec3 dentedPoint(const Arena& arena, const Vec3& rest) {
    const Model& model = *arena.solver.model(0);
    const BodyState& state = arena.solver.state(0);
    return model.positionAt(state.position, locate(model.grid(), rest)) +
           DentField(model, state.position, state.dent).at(rest);
}

Dimple someDimple(const Vec3& at, const Vec3& inward) {
    return {.at = at, .inward = inward, .poisson = 0.3, .softness = {1, 1.2, 0.5, 0.2}, .core = 0.015, .force = 1};
}

TEST(Limbs, ABlockOnEightThinLegsSagsAsInCalculix) {
    BodyDesign crab = boxesDesign({{{-0.06, 0.08, -0.16}, {0.06, 0.16, 0.16}}});
    std::vector<Shape>& parts = std::get<UnionShape>(crab.shape.form).shapes;
    for (const double z : {-0.13, -0.05, 0.03, 0.11}) {
        for (const double x : {0.06, -0.2}) parts.push_back({Box{{x, 0.1, z}, {x + 0.14, 0.12, z + 0.02}}});
        for (const double x : {0.18, -0.2}) parts.push_back({Box{{x, 0, z}, {x + 0.02, 0.12, z + 0.02}}});
    }
    crab.material = {3e7};
    Arena arena{{.colliders = {slipperyFloor}}};
    arena.add(buildModel(crab), Vec3::Zero(), Vec3::Zero(), settling);
    arena.run(2);
    const Vec3 back = dentedPoint(arena, {0, 0.16, 0});
    const double sag = -0.0079293;
    EXPECT_NEAR(back.y() - 0.16, sag, -0.06 * sag);
    EXPECT_NEAR(dentedPoint(arena, {0.2, 0, 0.12}).x() - back.x() - 0.2, 0.009492, -0.06 * sag);
    EXPECT_GT(arena.solver.model(0)->unknowns, buildModel(cubeOf(3e7))->unknowns)
        << "only a body that needs more gets more";
}

Vec3 movedBy(const Indent& indent, const Vec3& point) {
    std::vector<PointPack> points(1);
    std::vector<PointPack> moves(1);
    for (int axis = 0; axis < 3; ++axis) points[0].axes[axis][0] = static_cast<float>(point[axis]);
    indent.addMoves(points, 0, moves);
    return {moves[0].axes[0][0], moves[0].axes[1][0], moves[0].axes[2][0]};
}

TEST(Dents, TheirFieldIsTheHankelTransformOfBoussinesqsSolution) {
    constexpr double poisson = 0.25;
    const Indent indent{.inward = {0, 1, 0},
                        .force = 1,
                        .spreads = {{1, 1}},
                        .bulging = 1 / (2 - 2 * poisson),
                        .drawing = (1 - 2 * poisson) / (2 - 2 * poisson),
                        .reach = 1e3};
    for (const double across : {0.0, 0.7, 2.0, 4.0, 12.0}) {
        for (const double depth : {0.0, 0.5, 3.0, 9.0}) {
            constexpr double spacing = 0.002;
            Vec3 expected = Vec3::Zero();
            for (int wave = 0; wave < 2500; ++wave) {
                const double k = (wave + 0.5) * spacing;
                expected += spacing * longWaveShare(k) * std::exp(-k * depth) / (2 - 2 * poisson) *
                            Vec3((k * depth - 1 + 2 * poisson) * j1(k * across),
                                 (k * depth + 2 - 2 * poisson) * j0(k * across), 0);
            }
            test::onEveryInstructionSet([&] {
                EXPECT_LT((movedBy(indent, {across, depth, 0}) - expected).norm(), 0.001) << across << ' ' << depth;
            });
        }
    }
}

TEST(Dents, TheComplianceIsSymmetricAndPositive) {
    std::mt19937 random(3);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the cases must repeat.
    std::uniform_real_distribution near(-0.08, 0.08);
    Dimples dimples;
    for (int index = 0; index < 40; ++index) {
        const Vec3 at{near(random), near(random) / 4, near(random)};
        dimples.push_back(someDimple(at, (Vec3::UnitY() + at).normalized()));
    }
    const Matrix compliance = Matrix::NullaryExpr(count(dimples), count(dimples), [&](Eigen::Index i, Eigen::Index j) {
        return dentCompliance(dimples[i], dimples[j], 1);
    });
    EXPECT_LT((compliance - compliance.transpose()).norm(), 1e-12 * compliance.norm());
    EXPECT_GT(symmetricEigenpairs(compliance).values[0], 0);
}

TEST(Dents, TheirDepthsAreTheGradientOfTheirEnergy) {
    Dimples dent{someDimple({0, 0, 0}, Vec3::UnitY()), someDimple({0.03, 0, 0}, Vec3::UnitY())};
    const Eigen::RowVector2d depths(dentDepth(dent, dent[0], 1).with(0), dentDepth(dent, dent[1], 1).with(0));
    EXPECT_NEAR(movedBy(indentOf(dent[0], Vec3::Zero(), 1), dent[0].at).y(), dentCompliance(dent[0], dent[0], 1),
                1e-4);  // Single precision.
    expectJacobian(
        [&](const Eigen::VectorXd& forces) {
            for (int index = 0; index < 2; ++index) dent[index].force = forces[index];
            return Eigen::VectorXd::Constant(1, dentEnergy(dent, 1));
        },
        Eigen::Vector2d::Ones(), depths);
}

TEST(Dents, ABallRestsAsInCalculixAndLosesItsDentWhenItIsLifted) {
    Arena arena{{.colliders = {slipperyFloor}}};
    arena.add(ballOf(0.1, {1e5}), {0, 0.1, 0}, Vec3::Zero(), settling);
    arena.run(2);
    EXPECT_NEAR((dentedPoint(arena, {0.1, 0, 0}) + dentedPoint(arena, {-0.1, 0, 0})).y() / 2 - 0.1, -0.0088169,
                0.06 * 0.0092836);
    EXPECT_FALSE(arena.solver.state(0).dent.empty());
    arena.environment.gravity *= -1;
    arena.run(0.6);
    EXPECT_TRUE(arena.solver.state(0).dent.empty());
}

class PressedBody : public testing::TestWithParam<int> {};

TEST_P(PressedBody, TakesTheShapeAndGivesTheForceOfCalculix) {
    const Pressed body = pressedBodies()[GetParam()];
    const PressedErrors errors = pressedErrors(body, {});
    // A dent as deep as its radius is far from linear.
    EXPECT_LT(errors.shape, body.depth == body.ball && body.ball > 0 ? 0.1 : 0.06) << body.name;
    EXPECT_LT(errors.force, 0.12) << body.name;
}

INSTANTIATE_TEST_SUITE_P(Dents, PressedBody, testing::Range(0, count(pressedBodies())));

TEST(Dents, FineQualityHalvesTheErrorUnderAThumb) {
    const std::vector<Pressed> bodies = pressedBodies();
    const PressedErrors errors =
        pressedErrors(*std::ranges::find(bodies, "thumb", &Pressed::name), {.quality = Quality::Fine});
    EXPECT_LT(errors.shape, 0.03);
    EXPECT_LT(errors.force, 0.06);
}

TEST(Dents, VerifyFindsAPokeRightWithThemOrAFrameAndWrongWithout) {
    BodyDesign design{.shape = {Box{{-0.1, 0, -0.1}, {0.1, 0.1, 0.1}}}, .pins = {{Box{{-1, -1, -1}, {1, 0, 1}}}}};
    const Vec3 top(0.013, 0.1, -0.007);
    const auto worstError = [&](double force) {
        const ModelPointer pad = buildModel(design);
        const Verification result =
            verify(pad, {}, Pose::Identity(), Vec3::Zero(), {}, {poke(*pad, top, {0, -force, 0}, 0.02)});
        EXPECT_EQ(result.failure, "");
        return result.largestError / result.largestDisplacement;
    };
    // The errors are over the depth of the dent alone, since the pad does not sway.
    EXPECT_LT(worstError(5), 0.15);
    design.localFrames = {{top, 0.08}};
    EXPECT_LT(worstError(20), 0.12);
    EXPECT_LT(worstError(-40), 0.12);
    design.localFrames.clear();
    design.model.dents = false;
    EXPECT_GT(worstError(5), 0.3);
}

TEST(Dents, AnImpactGoesAsDeepAsHertzSaysAndGainsNoEnergy) {
    constexpr double radius = 0.05;
    const ModelPointer ball = ballOf(radius, {5e6});
    Arena arena{{.gravity = Vec3::Zero(), .timeStep = 5e-5, .colliders = {slipperyFloor}}};
    arena.add(ball, {0, radius + 0.001, 0}, {0, -1, 0}, undamped);
    double lowest = radius;
    arena.run(0.008, [&] {
        lowest = std::min(lowest, arena.centre(0).y());
        EXPECT_LT(arena.energy(), 1.01 * ball->mass / 2);
    });
    const double hertz = std::pow(15 * ball->mass * (1 - 0.3 * 0.3) / (16 * 5e6 * std::sqrt(radius)), 0.4);
    // A ball is stiffer than Hertz's half-space. In CalculiX that is 12% once the contact is 0.26 radii wide, which
    // takes 3% off the depth of this one.
    EXPECT_NEAR((radius - lowest) / hertz, 0.97, 0.07);
    EXPECT_GT(arena.velocity(0).y(), 0.95);
}

TEST(Dents, AFingerPressesIntoADeepBlockAsHertzSays) {
    constexpr double radius = 0.04;
    constexpr double depth = 0.002;
    const ColliderSpec finger{
        .form = Sphere{{0.013, radius, -0.007}, radius}, .friction = 0, .keys = {{0, {}}, {0.5, {{0, -depth, 0}}}}};
    Arena arena{{.gravity = Vec3::Zero(), .colliders = {finger}}};
    arena.add(buildModel({.shape = {Box{{-0.1, -0.12, -0.1}, {0.1, 0, 0.1}}},
                          .material = {1e5},
                          .pins = {{Box{{-1, -1, -1}, {1, -0.12, 1}}}}}),
              Vec3::Zero(), Vec3::Zero(), {.damping = settling.damping});
    arena.run(1);
    const double hertz = 4.0 / 3 * 1e5 / (1 - 0.3 * 0.3) * std::sqrt(radius) * std::pow(depth, 1.5);
    // The pinned base stiffens the block by a few percent, and its free sides soften it by about as much.
    EXPECT_NEAR(arena.solver.reactions().colliders[0].force.y() / hertz, 1, 0.12);
    EXPECT_NEAR(dentedPoint(arena, {0.013, 0, -0.007}).y(), -depth, 0.06 * depth);
}

TEST(Dents, TheMouseDentsTheSurfaceAndLetsGo) {
    Arena arena{{.gravity = Vec3::Zero()}};
    const ModelPointer pad =
        buildModel({.shape = {Box{{-0.1, -0.08, -0.1}, {0.1, 0, 0.1}}}, .pins = {{Box{{-1, -1, -1}, {1, -0.08, 1}}}}});
    arena.add(pad, Vec3::Zero(), Vec3::Zero(), {.damping = settling.damping});
    const std::vector<Handle> finger{{.point = locate(pad->grid(), Vec3::Zero()),
                                      .target = {0, -0.008, 0},
                                      .radius = 0.01,
                                      .inward = -Vec3::UnitY()}};
    arena.solver.setEnvironment(arena.environment);
    for (int step = 0; step < 30; ++step) ASSERT_EQ(arena.solver.step(step / 60.0, finger).failure, "");
    const double depth = -dentedPoint(arena, Vec3::Zero()).y();
    EXPECT_GT(depth, 0.004);
    EXPECT_LT(depth, 0.008);
    // Boussinesq's surface sinks as one over the distance, and a smooth basis alone would sink almost evenly.
    EXPECT_LT(-dentedPoint(arena, {0.03, 0, 0}).y(), 0.25 * depth);
    arena.run(0.6);
    EXPECT_TRUE(arena.solver.state(0).dent.empty());
}

TEST(Dents, TwoBallsShareThemAsABallDoesWithItsMirrorImage) {
    const auto plate = [](double side) {
        return ColliderSpec{.form = Plane{{0, 0.2 * side, 0}, {0, -side, 0}},
                            .friction = 0,
                            .keys = {{0, {}}, {0.5, {{0, -0.014 * side, 0}}}}};
    };
    Arena arena{{.gravity = Vec3::Zero(), .colliders = {plate(-1), plate(1)}}};
    const ModelPointer ball = ballOf(0.1, {1e5, 0.45});
    for (const double y : {-0.1, 0.1}) arena.add(ball, {0, y, 0}, Vec3::Zero(), settling);
    arena.run(0.8);
    EXPECT_NEAR(arena.solver.reactions().colliders[1].force.y(), 29.4769, 0.12 * 29.4769);
}

TEST(Dents, TwoFlatFacesMakeNone) {
    Arena arena{{.colliders = {slipperyFloor}}};
    arena.add(draftOf(cubeOf(1e6)), {0, 0.1, 0}, Vec3::Zero(), settling);
    arena.run(1);
    EXPECT_TRUE(arena.solver.state(0).dent.empty());
    EXPECT_FALSE(arena.solver.touches().empty());
}

TEST(Reactions, AFloorBearsTheWeightAndItsTorqueAlsoOnceTheBodySleeps) {
    const ModelPointer cube = draftOf(cubeOf(1e6));
    Arena arena{{.colliders = {{.form = Plane{}}, {.form = Sphere{{5, 5, 5}, 1}}}}};
    arena.add(cube, {0.5, 0.1, 0});
    arena.run(2);
    ASSERT_TRUE(arena.solver.asleep(0));
    const Reactions reactions = arena.solver.reactions();
    const Vec3 weight = cube->mass * arena.environment.gravity;
    EXPECT_LT((reactions.colliders[0].force - weight).norm(), 0.005 * weight.norm());
    EXPECT_LT((reactions.colliders[0].torque - arena.centre(0).cross(weight)).norm(), 0.005 * weight.norm());
    EXPECT_TRUE(reactions.colliders[1].force.isZero(0));
}

TEST(Reactions, TheirMeansAddUpToTheMomentumOfAnImpact) {
    const ModelPointer ball = draftOf({.shape = {Sphere{.radius = 0.05}}, .material = {1e7}});
    for (const double damping : {0.0, 0.02}) {
        Arena arena{{.gravity = Vec3::Zero(), .colliders = {{.form = Plane{}}}}};
        const Vec3 before(1, -3, 0);
        arena.add(ball, {0, 0.3, 0}, before, {.damping = {0, damping}});
        Vec3 impulse = Vec3::Zero();
        arena.run(0.3, [&] { impulse += arena.environment.timeStep * arena.solver.reactions().colliders[0].force; });
        EXPECT_LT((impulse - ball->mass * (before - arena.velocity(0))).norm(), 0.01 * impulse.norm()) << damping;
    }
}

TEST(Reactions, PinsBearTheWeightAndTheLoadsAndAStretchedBarGrows) {
    const Vec3 pull(20, 0, 0);
    const ModelPointer bar = draftOf({.shape = {Box{{0, 0, 0}, {1, 0.1, 0.1}}},
                                      .material = {1e6, 0},
                                      .pins = {{Box{{-1, -1, -1}, {0, 1, 1}}}},
                                      .loads = {{Box{{1, -1, -1}, {2, 1, 1}}, pull}}});
    LoneBody hanging(bar, {.gravity = {1, 0, 0}});
    ASSERT_EQ(hanging.solver.solveStatic().failure, "");
    EXPECT_LT((hanging.solver.reactions().pins[0] - pull - Vec3(bar->mass, 0, 0)).norm(), 1e-6);
    const double strain = (pull.x() + bar->mass / 2) / (1e6 * 0.01);
    EXPECT_NEAR(bar->volumeOf(bar->nodePositions(hanging.solver.state(0).position)) / bar->volume - 1, strain,
                0.03 * strain);
}

}  // namespace
}  // namespace supple::test
