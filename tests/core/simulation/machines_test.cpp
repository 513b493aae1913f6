#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "core/format/attachments.hpp"
#include "core/format/record_json.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "core/simulation/settle.hpp"
#include "core/simulation/stress.hpp"
#include "core/simulation/world_state.hpp"
#include "scenes.hpp"
#include "tests/support/rigs.hpp"

namespace supple {
namespace {

constexpr double freeFall = 9.81;
const Box barRoot{{-1, -1, -1}, {0, 1, 1}};
const Box upperHalf{{-1, 0, -1}, {1, 1, 1}};

BodySpec bar(double from = 0, double to = 0.4, const std::string& name = "bar") {
    return {.name = name,
            .design = {.shape = {Box{{from, -0.02, -0.02}, {to, 0.02, 0.02}}}, .material = {.young = 1e7}},
            .settings = {.damping = {10, 0.01}},
            .probes = {{"tip", {to, 0, 0}}}};
}

/// It reaches into the bar.
ColliderSpec wall() {
    return {.name = "wall", .form = Box{{-0.1, -0.05, -0.05}, {0.002, 0.05, 0.05}}};
}

Scene onWall(const BodySpec& body, Attachment attachment = {.where = barRoot}) {
    attachment.body = body.name;
    attachment.toCollider = "wall";
    Scene scene{.environment = {.colliders = {wall()}, .attachments = {attachment}}, .bodies = {body}};
    fillExpectations(scene);
    return scene;
}

Snapshot after(const Scene& scene, double seconds) {
    World world(scene);
    while (!world.reached(seconds)) world.step();
    return world.snapshot();
}

double pinnedSag(const Zone& zone) {
    BodySpec pinned = bar();
    pinned.design.pins = {{zone}};
    World world(sceneOf(pinned));
    world.solveStatic();
    return probe(world).y();
}

/// A cube of 10 cm about a cavity of 6 cm.
BodySpec hollowCube() {
    UnionShape walls;
    for (int side = 0; side < 6; ++side) {
        Box slab{Vec3::Zero(), Vec3::Constant(0.1)};
        (side < 3 ? slab.max : slab.min)[side % 3] = side < 3 ? 0.02 : 0.08;
        walls.shapes.push_back({slab});
    }
    return {.design = {.shape = {walls}, .material = {.young = 1e6}}, .settings = {.damping = {10, 0.01}}};
}

double verifiedError(Scene scene) {
    fillExpectations(scene);
    const Snapshot rest = settled(scene, {});
    const Verification result = verify(rest.bodies[0].model, scene.bodies[0].settings, Pose::Identity(),
                                       scene.environment.gravity, {}, {}, exertionsOn(rest, 0));
    EXPECT_EQ(result.failure, "");
    return result.relativeError;
}

TEST(Attachments, HoldAsPinsDoReportTheirLoadAndSleep) {
    for (const Zone& zone : {Zone(barRoot), Zone(Box{{-1, -1, -1}, {0.1, 1, 1}})}) {
        const Snapshot rest = after(onWall(bar(), {.where = zone}), 3);
        const double weight = rest.bodies[0].model->mass * freeFall;
        EXPECT_NEAR(rest.bodies[0].probes[0].y() / pinnedSag(zone), 1, 0.01);
        EXPECT_NEAR(rest.fastenings[0].load.force.y(), -weight, 0.01 * weight);
        EXPECT_NEAR(rest.colliderLoads[0].torque.z(), -0.2 * weight, 0.002 * weight);
        EXPECT_TRUE(rest.touches.empty()) << "attached material passes through its target";
        EXPECT_TRUE(rest.bodies[0].asleep);
    }
}

TEST(Attachments, AWideZoneThatMayBreakHoldsAsPinsDo) {
    const Box quarter{{-1, -1, -1}, {0.1, 1, 1}};
    EXPECT_NEAR(
        after(onWall(bar(), {.where = quarter, .breaksAt = 1e3}), 2).bodies[0].probes[0].y() / pinnedSag(quarter), 1,
        0.05);
}

TEST(Attachments, TwoHalvesBendAsTheWholeWhicheverHoldsTheOther) {
    BodySpec first = bar(0, 0.2, "first");
    first.design.pins = {{barRoot}};
    const double whole = pinnedSag(barRoot);
    for (const auto& [body, target] : {std::pair{"first", "second"}, {"second", "first"}}) {
        Scene scene{.environment =
                        {.attachments = {{.body = body, .where = Box{{0.2, -1, -1}, {0.2, 1, 1}}, .toBody = target}}},
                    .bodies = {first, bar(0.2, 0.4, "second")}};
        fillExpectations(scene);
        const Snapshot rest = after(scene, 2);
        EXPECT_NEAR(rest.bodies[1].probes[0].y() / whole, 1, 0.02);
        EXPECT_NEAR(rest.bodies[0].pinForce.y(), -0.64 * freeFall, 0.01 * freeFall);
    }
}

TEST(Attachments, ASpringSwingsAtItsOwnRateAndBreaksUnderItsLimit) {
    const auto hung = [](std::optional<double> limit) {
        BodySpec block = cube({1, 0, 0});
        block.design.material.young = 1e8;
        block.settings.damping = {0, 0};
        return onWall(block, {.where = Sphere{}, .stiffness = 8 * std::pow(std::numbers::pi, 2), .breaksAt = limit});
    };
    // Its period is 2 s, and at its lowest it bears twice its weight.
    const Snapshot lowest = after(hung(2.1 * 8 * freeFall), 1);
    EXPECT_NEAR(lowest.bodies[0].probes[0].y(), -2 * freeFall / std::pow(std::numbers::pi, 2), 0.01);
    EXPECT_FALSE(lowest.fastenings[0].broken);
    const Snapshot broken = after(hung(1.9 * 8 * freeFall), 1.5);
    EXPECT_TRUE(broken.fastenings[0].broken);
    EXPECT_EQ(broken.fastenings[0].load.force, Vec3::Zero());
    EXPECT_LT(broken.bodies[0].probes[0].y(), -3);
}

TEST(Attachments, TakeHoldOfThingsAsTheyLieAndLetGoOnTime) {
    const Scene scene = onWall(cube({1, 0, 0}), {.where = Sphere{}, .from = 0.2, .until = 1});
    EXPECT_NEAR(after(scene, 1).bodies[0].probes[0].y(), -freeFall / 2 * 0.04, 0.002);
    EXPECT_NEAR(after(scene, 1.5).bodies[0].probes[0].y(), -freeFall / 2 * (0.04 + 0.25), 0.01);
}

TEST(Attachments, ActBothWaysAndKeepMomentum) {
    BodySpec thrown = cube();
    thrown.velocity = {0, 1, 0};
    BodySpec still = cube({0.2, 0, 0});
    still.name = "still";
    Scene scene{
        .environment = {.gravity = Vec3::Zero(),
                        .attachments = {{.body = "cube", .where = Box{{0.1, -1, -1}, {1, 1, 1}}, .toBody = "still"}}},
        .bodies = {thrown, still}};
    const Snapshot later = after(scene, 1);
    const Vec3 first = later.bodies[0].centreOfMass();
    const Vec3 second = later.bodies[1].centreOfMass();
    EXPECT_LT(((first + second) / 2 - Vec3(0.1, 0.5, 0)).norm(), 1e-3);
    EXPECT_NEAR((first - second).norm(), 0.2, 0.003);
    // 0.8 kg m²/s, over the inertia of the two as one.
    EXPECT_NEAR(std::atan2(first.y() - second.y(), second.x() - first.x()), 0.8 / (16 * 0.2 / 12), 0.15);
}

TEST(Attachments, FollowABone) {
    const BodySpec arm = test::arm(1e5);
    BodySpec held = cube({2, 0, 0});
    held.design.material = {.young = 1e9, .density = 10};
    const std::string bone = std::get<MeshShape>(arm.design.shape.form).rig->joints[1].name;
    World world(
        {.environment = {.attachments = {{.body = "cube", .where = Sphere{}, .toBody = arm.name, .toBone = bone}}},
         .bodies = {held, arm}});
    const auto inBone = [&] {
        const Snapshot now = world.snapshot();
        return Vec3(jointPoses(*now.bodies[1].model, now.bodies[1].position)[1].inverse() *
                    now.bodies[0].centreOfMass());
    };
    const Vec3 start = inBone();
    run(world, 15);
    EXPECT_GT(probe(world).norm(), 0.5);
    EXPECT_LT((inBone() - start).norm(), 1e-3);
}

TEST(Attachments, OutlastARebuildARenamingAndACheckpoint) {
    Scene scene = onWall(beam());
    scene.bodies[0].design.pins.clear();
    World world(scene);
    run(world, 10);
    BodySpec changed = scene.bodies[0];
    changed.name = "girder";
    changed.design.model.resolution = 18;
    world.apply(difference(scene.bodies[0], changed));
    world.apply(Checkpoint{});
    World copy(world.state(), {}, nullptr);
    run(world, 30);
    run(copy, 30);
    EXPECT_TRUE(samePose(world.snapshot(), copy.snapshot()));
    EXPECT_LT(world.snapshot().bodies[0].worldPoint(Vec3::Zero()).norm(), 2e-3);
}

TEST(Muscles, ShortenAtConstantVolumeWithNoStress) {
    BodySpec body = bar();
    body.design.muscles = {{.where = Sphere{},
                            .direction = Vec3(2, 0, 0),
                            .shortening = 0.4,
                            .activation = Keyed<double>::through({{0, 0}, {0.5, 0.5}})}};
    const Snapshot rest = after(weightless(body), 1.5);
    EXPECT_NEAR(rest.bodies[0].bounds().sizes().x(), 0.8 * 0.4, 1e-4);
    EXPECT_NEAR(rest.bodies[0].volume() / rest.bodies[0].model->volume, 1, 1e-3);
    EXPECT_LT(vonMisesAtNodes(rest, 0).maxCoeff(), 1e-3 * body.design.material.young);
}

TEST(Muscles, CurlAStripAsTimoshenkoSaysHoweverTheirFibresAreGiven) {
    const Muscle straight{.where = upperHalf, .direction = Vec3::UnitX()};
    const Muscle flowing{.where = upperHalf, .origin = barRoot, .insertion = Box{{0.4, -1, -1}, {1, 1, 1}}};
    const Muscle painted{.stroke = {{{-1, 1, 0}, {1, 1, 0}, 1}}};
    for (Muscle muscle : {straight, flowing, painted}) {
        muscle.shortening = 0.01;
        muscle.activation = 1.0;
        BodySpec body = bar();
        body.design.muscles = {muscle};
        World world(weightless(body));
        world.solveStatic();
        const auto height = [&](double x) { return world.snapshot().bodies[0].worldPoint({x, 0, 0}).y(); };
        EXPECT_NEAR(((height(0) + height(0.4)) / 2 - height(0.2)) / (3 * 0.01 / (2 * 0.04) * 0.4 * 0.4 / 8), 1, 0.03);
    }
}

TEST(Muscles, ALargeContractionIsWithinFivePercentOfTheGrid) {
    BodySpec body = bar();
    body.design.muscles = {{.where = upperHalf,
                            .direction = Vec3::UnitX(),
                            .activation = Keyed<double>::through({{0, 0}, {1, 1}, {2, 0}})}};
    EXPECT_LT(verifiedError(weightless(body)), 0.05);
    body.design.pins = {{barRoot}};
    body.settings.lawOptions.fibre = {1e8, {1, 0.5, 0.3}};
    EXPECT_LT(verifiedError(sceneOf(body)), 0.05);
}

TEST(Pressure, SwellsTheMaterialByItsWorkAndFollowsALargeInflation) {
    BodySpec body = hollowCube();
    body.design.pressure = 3e3;
    World world(weightless(body));
    world.solveStatic();
    // By the divergence theorem, the material grows by p V / K, whatever the shape of the cavity.
    const BodySnapshot rest = world.snapshot().bodies[0];
    EXPECT_NEAR((rest.volume() - rest.model->volume) / (3e3 * std::pow(0.06, 3) * 3 * 0.4 / 1e6), 1, 0.03);
    EXPECT_LT((rest.centreOfMass() - Vec3::Constant(0.05)).norm(), 1e-6);
    body.design.pressure = 1.5e5;
    EXPECT_LT(verifiedError(weightless(body)), 0.05);
}

TEST(Wind, ALightSheetFallsAtItsTerminalSpeed) {
    World world({.environment = {.wind = Wind()},
                 .bodies = {{.design = {.shape = {Box{Vec3::Zero(), {0.2, 0.002, 0.2}}},
                                        .material = {.young = 1e8, .density = 20}},
                             .probes = {{"middle", {0.1, 0, 0.1}}}}}});
    run(world, 40);
    const double before = probe(world).y();
    run(world, 6);
    // A square plate's drag coefficient is 1.17.
    EXPECT_NEAR((before - probe(world).y()) / 0.1 / std::sqrt(0.04 * freeFall / (0.6 * 1.17)), 1, 0.03);
}

TEST(Wind, GustsHaveTheirStrengthAndRepeat) {
    const Wind wind{.velocity = Vec3(10, 0, 0), .gusts = 0.3};
    double squares = 0;
    for (int sample = 0; sample < 10'000; ++sample) squares += std::pow(wind.at(0.05 * sample).x() - 10, 2);
    EXPECT_NEAR(std::sqrt(squares / 10'000), 3, 0.05);
    Scene scene = weightless(beam());
    scene.environment.wind = Wind{.velocity = Vec3(0, 0, 30), .gusts = 0.3};
    const Snapshot blown = after(scene, 0.5);
    EXPECT_TRUE(samePose(blown, after(scene, 0.5)));
    EXPECT_GT(blown.bodies[0].pinForce.z(), 0.2 * 0.6 * 900 * 0.06);
}

TEST(KeyedValues, ChangeWithNoNewModelAndWakeASleeper) {
    BodySpec body = cube({0, 0.1, 0});
    body.settings.damping.stiffness = 0.02;
    body.design.loads = {
        {Box{{-1, 0.1, -1}, {1, 1, 1}}, Keyed<Vec3>::through({{2, Vec3::Zero()}, {2.5, {0, -20, 0}}})}};
    World world({.environment = {.colliders = {{}}}, .bodies = {body}});
    run(world, 115);
    EXPECT_TRUE(world.snapshot().bodies[0].asleep);
    run(world, 90);
    EXPECT_NEAR(world.snapshot().colliderLoads[0].force.y(), -8 * freeFall - 20, 1);
    const auto model = world.models()[0];
    BodySpec changed = body;
    changed.design.loads[0].force = Vec3(0, 30, 0);
    world.apply(difference(body, changed));
    run(world, 60);
    EXPECT_EQ(world.models()[0], model);
    EXPECT_NEAR(world.snapshot().colliderLoads[0].force.y(), -8 * freeFall + 30, 1);
}

TEST(Machines, WhatCannotWorkIsRefusedByItsKey) {
    const Json sound = parseJson(R"({"supple": 1, "colliders": [{"name": "floor", "plane": {}}],
        "bodies": [{"name": "a", "shape": {"sphere": {"radius": 1}}, "model": {"quality": "draft"}}],
        "attachments": [{"body": "a", "where": {"sphere": {"radius": 0.5}}, "to": {"collider": "floor"}}]})");
    const std::string muscle = R"(bodies.0.muscles=[{"where": {"sphere": {"radius": 1}}, "direction": [1, 0, 0]}])";
    const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
        {{"attachments.0.body=b"}, R"(attachments.0.body: no body is called "b")"},
        {{"attachments.0.to.collider=roof"}, "attachments.0.to.collider: no collider"},
        {{R"(attachments.0.to={"body": "a"})"}, "attachments.0.to.body: a body cannot be attached to itself"},
        {{"attachments.0.where.sphere.centre=[9, 9, 9]"}, "attachments.0.where: the zone meets no material"},
        {{"bodies.0.model.kind=rigid", "bodies.0.model.blend=dual-quaternion"}, "model.blend"},
        {{"bodies.0.pressure=1"}, R"("pressure" needs a closed cavity)"},
        {{R"(bodies.0.pressure={"keys": [[1, 0], [0, 1]]})"}, "pressure.keys.1: keys must be in order"},
        {{muscle, "bodies.0.muscles.0.where.sphere.centre=[9, 9, 9]"}, "muscles.0.where"},
        {{muscle, R"(bodies.0.muscles.0.activation={"keys": [[0, 2]]})"}, "muscles.0.activation.keys.0.1"},
        {{muscle, "bodies.0.model.method=tets"}, R"("muscles" work only with)"}};
    for (const auto& [changes, words] : cases) {
        Json json = sound;
        for (const std::string& change : changes) applyOverride(json, change);
        MeshLibrary meshes;
        EXPECT_THAT([&] { World(readScene(JsonValue(json), {"/", meshes})); },
                    testing::ThrowsMessage<InputError>(testing::HasSubstr(words)));
    }
}

}  // namespace
}  // namespace supple
