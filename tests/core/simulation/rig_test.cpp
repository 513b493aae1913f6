#include <gmock/gmock.h>

#include "core/format/edits.hpp"
#include "core/model/rig/performance.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/simulation/world_state.hpp"
#include "core/solver/objective.hpp"
#include "scenes.hpp"
#include "tests/support/finite_differences.hpp"
#include "tests/support/rigs.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple::test {
namespace {

using testing::HasSubstr;

constexpr double soft = 3e4;
constexpr double step = 1.0 / 60;

ArmPose still(double /*time*/) {
    return {};
}

/// Rises smoothly by 0.2 m in a quarter of a second.
ArmPose lift(double time) {
    return {{0, 0.1 - 0.1 * std::cos(4 * std::numbers::pi * std::min(time, 0.25)), 0}};
}

/// How far each of the file's own vertices is from plain skinning.
Eigen::Matrix3Xd departures(const World& world, const ArmPose& pose) {
    const BodySpec& spec = world.scene().bodies[0];
    const auto& shape = std::get<MeshShape>(spec.design.shape.form);
    const std::vector<Vec3>& rest = shape.surface->mesh.positions;
    const std::vector<Vec3> positions = world.snapshot().bodies[0].surfacePositions();
    Eigen::Matrix3Xd result(3, count(rest));
    for (int vertex = 0; vertex < count(rest); ++vertex)
        result.col(vertex) =
            positions[vertex] - spec.placement.pose() * Vec3(shape.scale * skinnedArm(pose, rest[vertex]));
    return result;
}

double largest(const Eigen::Matrix3Xd& vectors) {
    return vectors.colwise().norm().maxCoeff<Eigen::PropagateNaN>();
}

void edit(World& world, const std::function<void(BodySpec&)>& change) {
    BodySpec changed = world.scene().bodies[0];
    change(changed);
    world.apply(difference(world.scene().bodies[0], changed));
}

TEST(Rig, StiffFleshGivesTheSkinningAtEveryVertex) {
    for (const Law law : {Law::StableNeoHookean, Law::Linear}) {
        BodySpec body = arm(1e10, {.clip = "wave"});
        body.settings.law = law;
        std::get<MeshShape>(body.design.shape.form).scale = 2;
        body.placement = {{1, 2, 3}, {1, 1, 0}, 70};
        World world(sceneOf(body));
        for (; world.steps() < 45; world.step()) ASSERT_LT(largest(departures(world, wave(world.time()))), 1e-5);
    }
}

TEST(Rig, SoftFleshLagsOvershootsAndSettlesOnTheSkinning) {
    World world(weightless(arm(1e4, {}, armRig(lift, 15))));
    std::vector<double> lags;
    for (; world.steps() < 330; world.step()) lags.push_back(departures(world, lift(world.time())).row(1).mean());
    EXPECT_LT(lags[5], -0.003);
    EXPECT_GT(lags[14], 0.003);
    EXPECT_LT(*std::min_element(lags.begin() + 16, lags.end()), -0.001) << "it swings back after the clip";
    EXPECT_LT(largest(departures(world, lift(1))), 1e-5);
}

TEST(Rig, FleshFeelsTheSkeletonsAccelerationAsItDoesGravity) {
    const auto rising = [](double time) { return ArmPose{{0, 9.81 * time * time / 2, 0}}; };
    BodySpec body = arm(soft, {.loop = false}, armRig(rising, 120));
    body.settings.damping.mass = 5;  // It must not drag on the flesh as the whole arm speeds up.
    World lifted(weightless(body));
    run(lifted, 90);
    const Eigen::Matrix3Xd sag = departures(World(sceneOf(arm(soft, {}, armRig(still)))), {});
    EXPECT_GT(largest(sag), 0.002);
    EXPECT_LT(largest(departures(lifted, rising(lifted.time())) - sag), 0.02 * largest(sag));
}

TEST(Rig, StiffnessTurnsWithTheLimb) {
    const auto upright = [](double /*time*/) { return ArmPose{.angles = {std::numbers::pi / 2, 0, 0}}; };
    Scene turned = sceneOf(arm(soft, {}, armRig(upright)));
    turned.environment.gravity = {9.81, 0, 0};
    const auto sagOfHand = [](const World& world, const ArmPose& pose) -> Vec3 {
        const Vec3 corner(0.9, 0.08, 0.08);
        return world.snapshot().bodies[0].worldPoint(corner) - skinnedArm(pose, corner);
    };
    const Vec3 level = sagOfHand(World(sceneOf(arm(soft, {}, armRig(still)))), {});
    const Vec3 raised = sagOfHand(World(turned), upright(0));
    EXPECT_LT((raised - Vec3(-level.y(), level.x(), level.z())).norm(), 0.01 * level.norm());
}

TEST(Rig, TheFleshsDerivativesMatchFiniteDifferences) {
    World world(sceneOf(arm(soft, {.start = 0.2, .preRoll = 0})));
    const BodySnapshot earlier = world.snapshot().bodies[0];
    run(world, 2);
    const BodySnapshot body = world.snapshot().bodies[0];
    const Model& model = *body.model;
    Objective objective(model);
    objective.response = {Law::NeoHookean, 2, 0.3};
    objective.inertia = 100;
    objective.setReferenceStrain(earlier.position, model.rest, 1.0 / 3);
    TileMatrix tiles(model.functions() / laneCount, model.mechanics->tilePattern);
    objective.hessian(body.position, Curvature::Exact, tiles);

    std::vector<std::pair<int, int>> unknowns;
    for (int entry = 0; entry < 3 * model.functions(); entry += 2) {
        if (model.mechanics->freedom[entry / 3] == Freedom::Free) unknowns.emplace_back(entry / 3, entry % 3);
    }
    Eigen::MatrixXd hessian(count(unknowns), count(unknowns));
    for (int entry = 0; entry < hessian.size(); ++entry) {
        const int row = std::apply(tileRow, unknowns[entry % hessian.rows()]);
        const int column = std::apply(tileRow, unknowns[entry / hessian.rows()]);
        const double* stored = tiles.entry(std::min(row, column), std::max(row, column));
        hessian(entry) = stored != nullptr ? *stored : 0;
    }
    const auto energy = [&](const Eigen::VectorXd& x, Eigen::VectorXd& gradient) {
        Coefficients q = body.position;
        Coefficients whole = q;
        for (int i = 0; i < x.size(); ++i) q(unknowns[i].second, unknowns[i].first) += x[i];
        const double value = objective.evaluate(q, whole);
        for (int i = 0; i < x.size(); ++i) gradient[i] = whole(unknowns[i].second, unknowns[i].first);
        return value;
    };
    expectDerivatives(energy, Eigen::VectorXd::Zero(count(unknowns)), hessian);
}

TEST(Rig, AReleasedBoneHangsAndItsJointFollowsTheFlesh) {
    const Vec3 tip(0.9, 0, 0);
    const World driven(sceneOf(arm(1e6, {}, armRig(still))));
    const World released(sceneOf(arm(1e6, {.released = {"elbow"}}, armRig(still))));
    EXPECT_GT(driven.snapshot().bodies[0].worldPoint(tip).y(), -0.001);
    const BodySnapshot body = released.snapshot().bodies[0];
    // A cantilever 0.55 m long sags by 1.5 ρ g L⁴ / (E t²) = 53 mm, and more where it is held only at its core.
    EXPECT_LT(body.worldPoint(tip).y(), -0.053);
    EXPECT_GT(body.worldPoint(tip).y(), -0.16);
    const Affine wrist = jointPoses(*body.model, body.position)[2] * body.model->rig->joints[2].bind.inverse();
    EXPECT_LT((wrist * tip - body.worldPoint(tip)).norm(), 0.003);

    World stiff(sceneOf(arm(1e11, {.released = {"wrist"}})));
    run(stiff, 8);
    ArmPose pose = wave(stiff.time());
    pose.angles[2] = 0;
    EXPECT_LT(largest(departures(stiff, pose)), 1e-4) << "its keys are ignored";
}

TEST(Rig, PreRollStartsTheFleshSettled) {
    const auto drift = [](double preRoll) {
        World world(sceneOf(arm(soft, {.preRoll = preRoll}, armRig(still))));
        const Snapshot start = world.snapshot();
        run(world, 6);
        return jump(start, world.snapshot());
    };
    EXPECT_GT(drift(0), 0.002);
    EXPECT_LT(drift(0.2), 1e-5);
}

TEST(Rig, ASeamlessLoopRepeatsWithTheFleshInWholeSteps) {
    BodySpec body = arm(1e6, {.speed = 0.7, .seamless = true, .preRoll = 0, .released = {"wrist"}});
    body.settings.damping.stiffness = 0;
    World world(sceneOf(body), {.onWarning = [](const std::string& warning) { ADD_FAILURE() << warning; }});
    const Snapshot start = world.snapshot();
    run(world, 43);  // 0.5 s at 70% is 42.9 steps.
    EXPECT_LT(jump(start, world.snapshot()), 5e-4);
}

TEST(Rig, ALoopBridgesItsEndsAndWalksOn) {
    const auto walk = [](double time) { return ArmPose{{time, 0, 0}, wave(time).angles}; };
    const auto handAt = [](const Performance& performance, double time) -> Vec3 {
        Performance::Posed posed;
        performance.pose(time, step, posed);
        return posed.skinning[2] * Vec3(0.9, 0, 0);
    };
    const auto play = [](const std::shared_ptr<const Rig>& rig, const RigSpec& spec) {
        return Performance(rig, rig->clips[0], spec, 1, std::vector<bool>(3));
    };
    const Performance walking = play(armRig(walk), {});
    EXPECT_LT((handAt(walking, 1.6) - handAt(walking, 0.1) - Vec3(1.5, 0, 0)).norm(), 1e-7)
        << "weights have single precision";
    EXPECT_NEAR(play(armRig(wave, 29), {}).cycle(step), 0.5, step / 2) << "a missing last frame is put back";

    const auto half = armRig(wave, 15);
    EXPECT_EQ(play(half, {}).cycle(step), 0);
    EXPECT_EQ(handAt(play(half, {}), 9), handAt(play(half, {}), 0.25));
    const Performance forced = play(half, {.loop = true});
    EXPECT_LT((handAt(forced, 0.2) - skinnedArm(wave(0.2), {0.9, 0, 0})).norm(), 1e-9);
    for (int tick = -500; tick < 2000; ++tick)
        ASSERT_LT((handAt(forced, tick * 1e-3) - handAt(forced, (tick + 1) * 1e-3)).norm(), 0.015) << tick;
}

TEST(Rig, PaintStiffensJustWhereItIsPut) {
    World world(sceneOf(arm(1e4, {}, armRig(still))));
    run(world, 3);
    const auto sagAt = [&](double x) { return -world.snapshot().bodies[0].worldPoint({x, 0, 0.08}).y(); };
    const double sag = sagAt(0.8);
    world.apply(AddStroke{"arm", ballOfPaint(Paint::Stiffness, 1e6, {0.8, 0, 0}, 0.25)});
    world.apply(AddStroke{"arm", ballOfPaint(Paint::Rigid, 0, {0.45, 0.08, 0.08}, 0.04)});
    EXPECT_GT(sagAt(0.2), 0.3 * sag) << "the new model takes over the sag";
    run(world, 60);
    EXPECT_LT(sagAt(0.8), 0.05 * sag);
    EXPECT_GT(sagAt(0.2), 0.5 * sag);
}

TEST(Rig, APullStretchesTheFleshAndLeavesTheBones) {
    World world(weightless(arm(soft, {}, armRig(still))));
    const Vec3 held(0.5, 0.08, 0);
    world.apply(Grab{.body = "arm", .at = held});
    world.apply(Drag{.to = {0.5, 3, 0}});
    run(world, 10);
    const Snapshot before = world.snapshot();
    world.apply(InsertFrame{.body = "arm", .at = held, .space = Space::Rest, .radius = 0.12});
    EXPECT_LT(jump(before, world.snapshot()), 1e-9);
    run(world, 20);
    const BodySnapshot body = world.snapshot().bodies[0];
    EXPECT_GT(body.worldPoint(held).y(), 0.1);
    EXPECT_LT(body.worldPoint(held).y(), 0.4);
    EXPECT_LT((body.worldPoint({0.5, 0, 0}) - Vec3(0.5, 0, 0)).norm(), 1e-9);
    world.apply(Release{});
    run(world, 90);
    EXPECT_LT(largest(departures(world, {})), 1e-4);
}

TEST(Rig, FleshSquashesOnAFloorThatTheBonesMayPassThrough) {
    const auto sink = [](double time) { return ArmPose{{0, -0.2 * time, 0}}; };
    Scene scene = weightless(arm(soft, {.loop = false}, armRig(sink, 60)));
    scene.environment.colliders.push_back({.form = Plane{{0, -0.08, 0}}});
    World world(scene);
    run(world, 4);
    EXPECT_GT(world.snapshot().bodies[0].bounds().min().y(), -0.083);
    EXPECT_FALSE(world.snapshot().touches.empty());
    for (; world.steps() < 60; world.step()) ASSERT_LT(largest(departures(world, sink(world.time()))), 0.07);
}

TEST(Rig, ALimbKnocksAFreeBodyAway) {
    Scene scene = weightless(arm(3e5, {}, armRig(lift, 15)));
    scene.bodies.push_back(cube({0.45, 0.2, 0}));
    World world(scene);
    run(world, 30);
    EXPECT_GT(world.snapshot().bodies[1].centreOfMass().y(), 0.5);
}

TEST(Rig, ARunGoesOnFromAMomentAndAfterPosingOrANewClip) {
    BodySpec body = arm(3e5);
    body.probes = {{"hand", {0.9, 0.08, 0}}};
    const auto models = std::make_shared<ModelCache>();
    World world(sceneOf(body), {}, models);
    EXPECT_EQ(probe(world), Vec3::Zero());
    run(world, 7);
    world.apply(Checkpoint{});
    World resumed(world.state(), {}, models);
    for (World* each : {&world, &resumed}) run(*each, 5);
    EXPECT_TRUE(samePose(world.snapshot(), resumed.snapshot()));
    EXPECT_LT((probe(world) - probe(resumed)).norm(), 1e-12);

    world.apply(SetMode{Mode::Static});
    run(world, 14);
    EXPECT_LT(largest(departures(world, wave(12 * step))), 0.002) << "posing holds the skeleton";
    world.apply(SetMode{Mode::Dynamic});
    run(world, 2);
    EXPECT_LT(largest(departures(world, wave(world.time()))), 0.03);
    edit(world, [](BodySpec& spec) { spec.design.rig = RigSpec{.speed = 0.5}; });
    EXPECT_LT(largest(departures(world, wave(world.time() / 2))), 0.01);
    edit(world, [](BodySpec& spec) { spec.design.rig = {}; });
    EXPECT_LT(largest(departures(world, {})), 1e-6);
}

TEST(Rig, WhatCannotBeDrivenIsRefusedByName) {
    const auto complaint = [](const BodySpec& body) {
        return complaintOf<InputError>([&] { buildModel(body.design); });
    };
    EXPECT_THAT(complaint(arm(soft, {.clip = "run"})),
                HasSubstr(R"(arm.glb: no clip is called "run"; it has "Armature|wave")"));
    EXPECT_THAT(complaint(arm(soft, {.released = {"tail"}})),
                HasSubstr(R"(no bone is called "tail"; it has "shoulder")"));
    EXPECT_THAT(complaint(arm(soft, {.released = {"shoulder"}})), HasSubstr("none is left"));
    BodySpec body = arm(soft);
    body.design.model.method = Method::Cage;
    EXPECT_THAT(complaint(body), HasSubstr("model.method"));
    std::get<MeshShape>(body.design.shape.form).rig = nullptr;
    EXPECT_THAT(complaint(body), HasSubstr("needs a skeleton"));
    body.design.shape = {Box()};
    EXPECT_THAT(complaint(body), HasSubstr("single skinned mesh"));
}

}  // namespace
}  // namespace supple::test
