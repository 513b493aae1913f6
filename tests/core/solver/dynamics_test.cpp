#include <omp.h>

#include <numbers>

#include "core/numerics/decompose.hpp"
#include "core/solver/objective.hpp"
#include "tests/support/finite_differences.hpp"
#include "tests/support/lone_body.hpp"

namespace supple::test {
namespace {

const Vec3 tip(1, 0, 0);

TEST(Objective, DerivativesMatchFiniteDifferences) {
    BodyDesign design = cubeOf(1e5);
    design.model = {.frameCount = 3, .modes = 1, .resolution = 5};
    const auto model = buildModel(design);
    const int functions = model->functions();
    const auto shaken = [&](std::uint32_t seed) -> Coefficients {
        return model->rest + 0.004 * randomMatrix(3, functions, seed);
    };
    Objective objective(*model);
    objective.response = {Law::NeoHookean, 2, 0.3};
    objective.inertia = 5000;
    objective.target = shaken(1);
    objective.force = 100 * shaken(2);
    objective.setReferenceStrain(shaken(3), shaken(4), 1.0 / 3);

    const Coefficients at = shaken(5);
    TileMatrix tiles(functions / laneCount, model->mechanics->tilePattern);
    objective.hessian(at, Curvature::Exact, tiles);
    Eigen::MatrixXd hessian(at.size(), at.size());
    for (int i = 0; i < at.size(); ++i) {
        for (int j = 0; j < at.size(); ++j) {
            const int row = tileRow(i % functions, i / functions);
            const int column = tileRow(j % functions, j / functions);
            hessian(i, j) = *tiles.entry(std::min(row, column), std::max(row, column));
        }
    }
    const auto energy = [&](const Eigen::VectorXd& x, Eigen::VectorXd& gradient) {
        Coefficients result = at;
        const double value = objective.evaluate(Coefficients::Map(x.data(), 3, functions), result);
        gradient = Eigen::VectorXd::Map(result.data(), result.size());
        return value;
    };
    expectDerivatives(energy, Eigen::VectorXd::Map(at.data(), at.size()), hessian);
}

TEST(Dynamics, ABodyAtRestStaysThereAndFallsFreely) {
    for (const double young : {1e3, 1e11}) {
        const auto model = draftOf(cubeOf(young));
        LoneBody still(model, weightless);
        still.run(1);
        EXPECT_LT((still.at(Vec3::Constant(0.1)) - Vec3::Constant(0.1)).norm(), 1e-9);
        LoneBody falling(model, {});
        falling.run(1);
        EXPECT_LT((falling.at(Vec3::Zero()) - Vec3(0, -9.81 / 2, 0)).norm(), 1e-6);
    }
}

TEST(Dynamics, DampingDoesNotSlowASpin) {
    for (const double young : {1e5, 1e9}) {
        LoneBody body(draftOf(cubeOf(young)), weightless, {.damping = {2, 0.05}}, {0, std::numbers::pi, 0});
        body.run(3);
        EXPECT_LT((body.at({0.1, 0, 0}) - Vec3(-0.1, 0, 0)).norm(), 0.003) << young;
    }
}

TEST(Dynamics, AViolentSpinOrImpactGainsNoEnergy) {
    const auto model = draftOf(cubeOf(1e8));
    LoneBody spinning(model, weightless, {}, {90, 120, 0});
    LoneBody struck(model, weightless);
    struck.solver.addBody(model, {},
                          startingState(*model, Placement{{-1.1, 0.02, 0}, {1, 2, 3}, 20}.pose(), {25, 0, 0}));
    for (LoneBody* scene : {&spinning, &struck}) {
        const auto energy = [&] {
            double total = 0;
            for (int body = 0; body < scene->solver.bodyCount(); ++body)
                total += scene->solver.energies(body).kinetic + scene->solver.energies(body).elastic;
            return total;
        };
        const double start = energy();
        while (scene->time < 0.3) {
            scene->run(scene->timeStep);
            ASSERT_LT(energy(), 1.02 * start) << "at " << scene->time << " s";
        }
    }
    EXPECT_GT(struck.velocityAt(Vec3::Zero()).x(), 10);
}

TEST(Dynamics, NoImpactReboundsHigherThanItFell) {
    const auto model = draftOf(cubeOf(1e10));
    for (const double step : {0.02, 0.1}) {
        for (int start = 0; start < 8; ++start) {
            // From a throw that starts on the floor to a long fall, which meet it at different parts of a step.
            const double height = 0.45 * start;
            const double speed = start == 0 ? 5 : 0;
            LoneBody cube(model, {.timeStep = step, .colliders = {{.form = Plane{{0, -0.1 - height, 0}}}}});
            cube.solver.replaceBody(0, model, startingState(*model, Pose::Identity(), {0, -speed, 0}));
            for (cube.run(step); cube.time < 2; cube.run(step))
                ASSERT_LT(cube.at(Vec3::Zero()).y(), speed * speed / (2 * 9.81)) << height << " m, " << step << " s";
        }
    }
}

TEST(Dynamics, AnUndampedBeamKeepsItsFrequencyAndSwing) {
    const double period = std::sqrt(40) / 7.203;
    const double sag = 0.007362 * 40 * 0.5 / 9.81;
    const auto lastPeak = [&](Integrator integrator) {
        LoneBody beam(draftOf(cantilever()), {.gravity = {0, -0.5, 0}, .integrator = integrator}, undamped);
        beam.run(2.5 * period);
        std::pair<double, double> peak{-1, 0};
        for (; beam.time < 3.5 * period; beam.run(beam.timeStep))
            peak = std::max(peak, {beam.at(tip).y() / sag + 1, beam.time});
        return peak;
    };
    const auto [kept, when] = lastPeak(Integrator::Bdf2);
    EXPECT_NEAR(kept, 1, 0.05);
    EXPECT_NEAR(when, 3 * period, 0.04);
    EXPECT_LT(lastPeak(Integrator::ImplicitEuler).first, 0.5);
}

TEST(Dynamics, ConvergesAtSecondOrder) {
    const auto model = draftOf(cantilever());
    const auto tipAfter = [&](double step) {
        LoneBody beam(model, {.timeStep = step}, {.damping = {0, 0.01}});
        beam.run(0.64);
        return beam.at(tip);
    };
    const Vec3 middle = tipAfter(0.008);
    EXPECT_NEAR((tipAfter(0.016) - middle).norm() / (middle - tipAfter(0.004)).norm(), 4, 0.6);
}

TEST(Dynamics, RayleighDampingDecaysAtItsRate) {
    const double rate = 2 * std::numbers::pi * 7.203 / std::sqrt(40);
    const auto model = draftOf(cantilever());
    for (const Damping damping : {Damping{0.5, 0}, Damping{0, 0.5 / (rate * rate)}}) {
        LoneBody beam(model, {.gravity = {0, -0.1, 0}}, {.damping = damping});
        ASSERT_TRUE(beam.solver.solveStatic().atRest);
        const double before = beam.solver.energies(0).elastic;
        beam.solver.setEnvironment(weightless);
        beam.run(4 * std::numbers::pi / rate);
        const Energies after = beam.solver.energies(0);
        EXPECT_NEAR(std::log(before / (after.kinetic + after.elastic)) / beam.time, 0.5, 0.04);
    }
}

TEST(Dynamics, EveryInvariantLawRecoversFromInversionAndCollapse) {
    const auto model = draftOf(cubeOf(1e5));
    for (const Law law : {Law::Corotated, Law::StVenantKirchhoff, Law::NeoHookean, Law::StableNeoHookean}) {
        for (const double height : {-0.5, 0.0}) {
            LoneBody cube(model, weightless, {.law = law, .damping = {5, 0.002}, .selfContact = false});
            BodyState state = cube.solver.state(0);
            state.position.row(1) *= height;
            state.previousPosition = state.position;
            cube.solver.replaceBody(0, model, state);
            cube.run(3);
            const Mat3 f = cube.gradientAt({0.05, 0.02, -0.07});
            EXPECT_LT((f - nearestRotation(f)).norm(), 0.01) << static_cast<int>(law) << " from " << height;
        }
    }
}

TEST(Dynamics, IsStableAtAnyStiffnessAndStep) {
    const auto model = draftOf(cantilever(1));
    for (const double young : {1e3, 1e7, 1e12}) {
        for (const double step : {1e-4, 0.02, 10.0}) {
            LoneBody beam(model, {.timeStep = step}, {.stiffnessScale = young, .selfContact = false});
            beam.run(20 * step);
            const Energies energies = beam.solver.energies(0);
            EXPECT_LT(energies.kinetic + energies.elastic + energies.potential,
                      0.05 * std::abs(energies.potential) + 1e-5)
                << young << " Pa, " << step << " s";
        }
    }
}

TEST(Dynamics, AFailedStepKeepsTheLastGoodStateAndSaysWhy) {
    LoneBody beam(draftOf(cantilever()), {});
    beam.run(0.1);
    const Coefficients before = beam.solver.state(0).position;
    beam.solver.setEnvironment({.gravity = {0, -1e308, 0}});
    EXPECT_NE(beam.solver.step(beam.time).failure.find("finite"), std::string::npos);
    EXPECT_EQ(beam.solver.state(0).position, before);
    beam.solver.setEnvironment({});
    beam.run(0.1);
}

TEST(Dynamics, BodiesMoveTheSameAtAnyThreadCount) {
    const auto model = draftOf(cubeOf(5e4));
    const auto pile = [&](int threads) {
        const int before = omp_get_max_threads();
        omp_set_num_threads(threads);
        LoneBody first(model, {.colliders = {{.form = Plane{{0, -0.1, 0}}}}});
        for (int i = 1; i < 6; ++i)
            first.solver.addBody(model, {}, startingState(*model, Placement{{0.03 * i, 0.22 * i, 0}}.pose()));
        first.run(0.5);
        omp_set_num_threads(before);
        return first.solver.state(5).position;
    };
    EXPECT_EQ(pile(1), pile(3));
}

TEST(Handles, PullThePickedPointAndThrowOnRelease) {
    LoneBody cube(draftOf(cubeOf(1e6)), weightless);
    const Vec3 corner = Vec3::Constant(0.1);
    std::array handles{Handle{.point = cube.point(corner), .target = corner}};
    for (int step = 0; step < 60; ++step) {
        handles[0].target += cube.timeStep * Vec3::Ones();
        cube.run(cube.timeStep, handles);
    }
    EXPECT_LT((cube.at(corner) - handles[0].target).norm(), 0.05);
    cube.run(0.2);
    EXPECT_LT((cube.velocityAt(Vec3::Zero()) - Vec3::Ones()).norm(), 0.02);
}

TEST(Handles, AFirmOneHoldsItsPlaceAndTurn) {
    LoneBody beam(draftOf(cantilever()), {});
    const Vec3 held(0.9, 0, 0);
    const Mat3 twist = Eigen::AngleAxisd(0.6, Vec3::UnitX()).toRotationMatrix();
    const std::array handles{
        Handle{.point = beam.point(held), .target = {0.89, 0.1, 0}, .rotation = twist, .radius = 0.1, .firm = true}};
    ASSERT_TRUE(beam.solver.solveStatic(0, handles).atRest);
    EXPECT_LT((beam.at(held) - handles[0].target).norm(), 1e-3);
    EXPECT_LT((beam.gradientAt(held) - twist).norm(), 0.02);
}

TEST(RigidRegions, NeverStrainAndMoveSeparately) {
    BodyDesign design = cantilever(1e6);
    design.regions = {{.where = Box{{0.3, -1, -1}, {0.5, 1, 1}}, .rigid = true},
                      {.where = Box{{0.7, -1, -1}, {2, 1, 1}}, .rigid = true}};
    LoneBody beam(draftOf(design), {.gravity = {0, -30, 5}});
    beam.run(0.3);
    const Mat3 inner = beam.gradientAt({0.4, 0.03, 0});
    const Mat3 outer = beam.gradientAt({0.9, 0, 0.02});
    EXPECT_TRUE(inner.isUnitary(1e-10));
    EXPECT_TRUE(outer.isUnitary(1e-10));
    EXPECT_GT((inner - outer).norm(), 0.02);
}

TEST(RigidRegions, AWhollyRigidOrPinnedBodyWorks) {
    BodyDesign design = cubeOf(1e4);
    design.regions = {{.where = Sphere{}, .rigid = true}};
    LoneBody rigid(draftOf(design), {.colliders = {{.form = Plane{{0, -0.3, 0}}}}}, {}, {0, 3, 0});
    EXPECT_EQ(rigid.model->unknowns, 6);
    rigid.run(2);
    EXPECT_NEAR(rigid.at(Vec3::Zero()).y(), -0.2, 1e-3);

    design.pins = {{Sphere{}}};
    LoneBody pinned(draftOf(design), {});
    pinned.run(0.1);
    EXPECT_LT(pinned.at(Vec3::Zero()).norm(), 1e-12);
}

TEST(CarryOver, KeepsPositionAndVelocityInANewModel) {
    BodyDesign design = cantilever();
    LoneBody beam(draftOf(design), {});
    beam.run(0.25);
    const Vec3 position = beam.at(tip);
    const Vec3 velocity = beam.velocityAt(tip);
    design.regions = {{.where = Sphere{{0.5, 0, 0}, 0.1}, .young = 5e7}};
    beam.rebuild(buildModel(design));
    EXPECT_LT((beam.at(tip) - position).norm(), 1e-3);
    EXPECT_LT((beam.velocityAt(tip) - velocity).norm(), 0.01 * velocity.norm());
}

TEST(CarryOver, HoldsNewlyPinnedMaterialWhereItIs) {
    BodyDesign design = cantilever();
    LoneBody beam(draftOf(design), {});
    beam.run(0.3);
    const Vec3 position = beam.at(tip);
    design.pins.push_back({Box{{0.95, -1, -1}, {2, 1, 1}}});
    beam.rebuild(draftOf(design));
    beam.run(0.3);
    EXPECT_LT((beam.at(tip) - position).norm(), 1e-3);
    EXPECT_LT(beam.at(Vec3::Zero()).norm(), 1e-9);
}

}  // namespace
}  // namespace supple::test
