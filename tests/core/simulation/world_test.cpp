#include <gmock/gmock.h>

#include "core/format/edits.hpp"
#include "core/model/mechanics.hpp"
#include "core/scene/variants.hpp"
#include "core/simulation/frame_edits.hpp"
#include "core/simulation/stress.hpp"
#include "core/simulation/world_state.hpp"
#include "core/voxel/locate.hpp"
#include "scenes.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

using testing::HasSubstr;

template <class Change>
void change(World& world, const Change& edit) {
    BodySpec body = world.scene().bodies.at(0);
    edit(body);
    world.apply(difference(world.scene().bodies[0], body));
}

const Model& modelOf(const World& world) {
    return *world.models().at(0);
}

Vec3 framePoint(const Model& model, int frame) {
    return model.grid().restPosition(model.frames.at(frame).point);
}

/// A soft slab that is stuck to the ground, with too few frames to be dented.
BodySpec slab() {
    return {.name = "slab",
            .design = {.shape = {Box{{-0.3, -0.15, -0.3}, {0.3, 0, 0.3}}},
                       .material = {.young = 5e4},
                       .pins = {{Box{{-1, -1, -1}, {1, -0.15, 1}}}},
                       .model = {.quality = Quality::Draft, .frameCount = 1, .modes = 0, .resolution = 16}},
            .settings = {.damping = {.stiffness = 0.02}}};
}

TEST(World, ReportsAFallingBodyFromItsPlacement) {
    World world(sceneOf(cube({1, 2, 3})));
    EXPECT_EQ(probe(world), Vec3::Zero());
    while (!world.reached(0.5)) world.step();
    EXPECT_EQ(world.steps(), 30);

    const BodySnapshot body = world.snapshot().bodies[0];
    const Vec3 fall(0, -9.81 * 0.5 * 0.5 / 2, 0);
    EXPECT_LT((body.probes[0] - fall).norm(), 0.02);
    EXPECT_LT((body.centreOfMass() - Vec3(1, 2, 3) - body.probes[0]).norm(), 1e-4);
    EXPECT_LT((body.bounds().center() - body.centreOfMass()).norm(), 1e-4);
    EXPECT_LT((body.bounds().sizes() - Vec3::Constant(0.2)).norm(), 1e-4);
}

TEST(World, EqualDesignsShareOneModelAndUndoFindsItAgain) {
    World world(Scene{.bodies = {cube(), cube({1, 0, 0})}});
    const std::weak_ptr<const Model> original = world.models()[0];
    EXPECT_EQ(world.models()[1], original.lock());
    world.apply(RemoveBody{"cube 2"});
    change(world, [](BodySpec& body) { body.design.material.density = 500; });
    EXPECT_NEAR(modelOf(world).mass, 4, 1e-6);
    change(world, [](BodySpec& body) { body.design = cube().design; });
    EXPECT_EQ(world.models()[0], original.lock());
}

TEST(World, TheCacheLetsOldModelsGo) {
    ModelCache cache(2);
    BodyDesign design = cube().design;
    const std::weak_ptr<const Model> first = cache.get(design);
    for (const bool kept : {true, false}) {
        design.material.density += 1;
        cache.get(design);
        EXPECT_EQ(first.expired(), !kept);
    }
}

TEST(World, EventsHappenAtTheirTimeAcrossAChangeOfStep) {
    Scene scene = weightless(cube());
    scene.events = {{0.2, setWorld({.gravity = Vec3(1, 0, 0)})}, {0.1, setWorld({.timeStep = 0.01})}};
    World world(scene);
    run(world, 6 + 10);
    EXPECT_NEAR(world.time(), 0.2, 1e-12);
    EXPECT_LT(probe(world).norm(), 1e-9);
    run(world, 50);
    EXPECT_NEAR(probe(world).x(), 0.125, 0.005);
}

TEST(World, BadEventsAreErrorsThatNameTheirTime) {
    Scene scene = sceneOf(beam());
    scene.events = {{2, RemoveBody{"bean"}}};
    EXPECT_EQ(complaintOf<InputError>([&] { World{scene}; }), R"(the event at 2 s: no body is called "bean")");
    scene.events = {{0, InsertFrame{"beam", {0.3, 1.05, 0}}}};
    EXPECT_THAT(complaintOf<InputError>([&] { World{scene}; }), HasSubstr("is 1 m away from the body"));
}

TEST(World, AnEditThatCannotBeBuiltChangesNothing) {
    World world(sceneOf(beam()));
    World untouched(sceneOf(beam()));
    run(world, 5);
    EXPECT_THROW(change(world, [](BodySpec& body) { body.design.loads = {{Sphere{{9, 9, 9}, 0.1}, {1, 0, 0}}}; }),
                 InputError);
    run(world, 5);
    run(untouched, 10);
    EXPECT_TRUE(world.scene() == untouched.scene());
    EXPECT_TRUE(samePose(world.snapshot(), untouched.snapshot()));
}

TEST(World, ADragPullsThePickedPointAndReleasingThrows) {
    World world(weightless(cube()));
    const Vec3 corner(0.1, 0.03, -0.02);
    world.apply(Grab{.body = "cube", .at = corner});
    world.apply(Drag{.to = corner + Vec3(0.3, 0, 0), .seconds = 0.3});
    run(world, 120);
    EXPECT_LT((world.snapshot().bodies[0].worldPoint(corner) - corner - Vec3(0.3, 0, 0)).norm(), 0.003);

    // Pulled off-centre it would swing about the hand, so it is thrown along the line through its middle.
    World thrown(weightless(cube()));
    const Vec3 face(0.1, 0, 0);
    thrown.apply(Grab{.body = "cube", .at = face});
    thrown.apply(Drag{.to = face + Vec3(8, 0, 0), .seconds = 4});
    run(thrown, 120);  // By then it has stopped swinging on the dent that the hand pulls.
    thrown.apply(Release{});
    const Vec3 from = thrown.snapshot().bodies[0].centreOfMass();
    run(thrown, 60);
    EXPECT_NEAR((thrown.snapshot().bodies[0].centreOfMass() - from).x(), 2, 0.05);
}

TEST(World, ADragActsOnEveryLinkedBodyWhateverItsMethod) {
    Scene scene = weightless(beam());
    addVariants(scene, 0, {0, 0, 1});
    ASSERT_EQ(count(scene.bodies), 6);
    World world(scene);
    const Vec3 point(0.3, 0, 0);
    world.apply(Grab{.body = "beam", .at = point, .firm = true});
    world.apply(Drag{.to = point + Vec3(0, 0.03, 0)});
    run(world, 10);
    for (int body = 0; body < 6; ++body) {
        EXPECT_LT((world.snapshot().bodies[body].worldPoint(point) - point - Vec3(0, 0.03, body)).norm(), 1e-3) << body;
        EXPECT_GT(world.snapshot().bodies[body].stepMilliseconds, 0);
    }
    EXPECT_THROW(world.apply(InsertFrame{"Voxel FEM", point, Space::Rest}), InputError);
    removeVariants(scene, 3);
    EXPECT_TRUE(scene == weightless(beam()));
}

TEST(World, FirmHandlesPoseTheBody) {
    World world(weightless(beam()));
    const Vec3 middle(0.3, 0, 0);
    const Vec3 end(0.55, 0, 0);
    const Turn twist{.axis = Vec3::UnitX(), .degrees = 30};
    world.apply(SetMode{Mode::Static});
    world.apply(Grab{.body = "beam", .handle = 1, .at = middle, .firm = true});
    world.apply(Grab{.body = "beam", .handle = 2, .at = end, .firm = true, .radius = 0.06});
    world.apply(Drag{.handle = 1, .to = middle + Vec3(0, 0.03, 0)});
    world.apply(Drag{.handle = 2, .to = end + Vec3(0, 0.05, 0), .turn = twist});
    while (!world.atRest() && world.steps() < 200) world.step();

    ASSERT_TRUE(world.atRest());
    const BodySnapshot body = world.snapshot().bodies[0];
    EXPECT_LT((body.worldPoint(middle) - middle - Vec3(0, 0.03, 0)).norm(), 1e-3);
    EXPECT_LT((body.worldPoint(end) - end - Vec3(0, 0.05, 0)).norm(), 1e-3);
    const Vec3 side = body.worldPoint(end + Vec3(0, 0, 0.04)) - body.worldPoint(end);
    EXPECT_LT((side - twist.matrix() * Vec3(0, 0, 0.04)).norm(), 0.004);
    EXPECT_EQ(body.energies.kinetic, 0);
}

TEST(World, AFrameInsertedInMidSwingMakesNoJump) {
    World plain(sceneOf(beam()));
    World world(sceneOf(beam()));
    run(plain, 8);
    run(world, 8);
    const Snapshot before = world.snapshot();
    const Vec3 rest(0.5, 0.04, 0.01);
    world.apply(InsertFrame{.body = "beam", .at = before.bodies[0].worldPoint(rest), .radius = 0.15});

    ASSERT_EQ(modelOf(world).frames.size(), modelOf(plain).frames.size() + 1);
    EXPECT_LT((world.scene().bodies[0].design.localFrames.at(0).at - rest).norm(), 1e-5);
    EXPECT_LT(jump(before, world.snapshot()), 1e-5);
    for (int step = 0; step < 12; ++step) {
        plain.step();
        world.step();
        EXPECT_LT((probe(world) - probe(plain)).norm(), 0.003);
    }
}

TEST(World, APokeAtAnInsertedFrameMakesALocalDent) {
    // How much of a 2 cm poke is left 15 cm away.
    const auto spread = [](bool inserted) {
        World world(weightless(slab()));
        const Vec3 poked(0.05, 0, 0);
        const Vec3 aside(-0.1, 0, 0);
        if (inserted) world.apply(InsertFrame{.body = "slab", .at = poked, .radius = 0.12});
        world.apply(Grab{.body = "slab", .at = poked, .firm = true});
        world.apply(Drag{.to = poked - Vec3(0, 0.02, 0)});
        world.solveStatic();
        const BodySnapshot body = world.snapshot().bodies[0];
        return body.worldPoint(aside).y() / body.worldPoint(poked).y();
    };
    EXPECT_GT(spread(false), 0.6);
    EXPECT_LT(std::abs(spread(true)), 0.25);
}

TEST(World, ARebuiltModelTakesOverWithNoJumpInPositionOrVelocity) {
    World plain(sceneOf(beam()));
    World world(sceneOf(beam()));
    run(plain, 5);
    run(world, 5);
    const Snapshot before = world.snapshot();
    change(world, [](BodySpec& body) {
        body.design.strokes = {ballOfPaint(Paint::Stiffness, 6e6, {0.45, 0, 0}, 0.1)};
        body.design.model.resolution = 18;
    });
    EXPECT_LT(jump(before, world.snapshot()), 0.02 * probe(plain).norm());

    const Vec3 start = probe(world);
    const Vec3 plainStart = probe(plain);
    world.step();
    plain.step();
    const Vec3 plainMove = probe(plain) - plainStart;
    EXPECT_LT((probe(world) - start - plainMove).norm(), 0.1 * plainMove.norm());
}

TEST(World, PaintSurvivesAChangeOfResolution) {
    World world(sceneOf(beam()));
    world.solveStatic();
    const double bare = probe(world).y();
    world.apply(AddStroke{"beam", ballOfPaint(Paint::Stiffness, 3e8, {0, 0, 0}, 0.3)});
    world.solveStatic();
    const double painted = probe(world).y();
    EXPECT_LT(painted / bare, 0.3);

    change(world, [](BodySpec& body) { body.design.model.resolution = 24; });
    const MaterialGrid& grid = modelOf(world).grid();
    EXPECT_NEAR(grid.voxels[locate(grid, {0.1, 0.01, 0.01}).voxel].material.young, 3e8, 1e3);
    EXPECT_NEAR(grid.voxels[locate(grid, {0.5, 0.01, 0.01}).voxel].material.young, 3e6, 10);
    world.solveStatic();
    EXPECT_NEAR(probe(world).y() / painted, 1, 0.15);
}

TEST(World, FramesAreMovedAndDeletedWithoutDisturbingTheOthers) {
    World world(sceneOf(beam()));
    const Vec3 kept = framePoint(modelOf(world), 0);
    const Vec3 moved = framePoint(modelOf(world), 1) + Vec3(0, 0.02, 0);
    const Vec3 deleted = framePoint(modelOf(world), 2);
    world.apply(MoveFrame{.body = "beam", .frame = framePoint(modelOf(world), 1), .to = moved});
    world.apply(DeleteFrame{.body = "beam", .frame = deleted});
    world.apply(InsertFrame{.body = "beam", .at = {0.2, 0.05, 0.05}, .space = Space::Rest});
    world.apply(MoveFrame{.body = "beam", .frame = {0.2, 0.05, 0.05}, .to = {0.4, 0.05, 0.05}, .radius = 0.2});

    ASSERT_EQ(modelOf(world).frames.size(), 3);
    EXPECT_LT((framePoint(modelOf(world), 0) - kept).norm(), 1e-9);
    EXPECT_LT((framePoint(modelOf(world), 1) - moved).norm(), 1e-9);
    EXPECT_TRUE(world.scene().bodies[0].design.localFrames.at(0) == (LocalFrame{{0.4, 0.05, 0.05}, 0.2}));

    world.apply(DeleteFrame{.body = "beam", .frame = {0.4, 0.05, 0.05}});
    world.apply(DeleteFrame{.body = "beam", .frame = moved});
    EXPECT_THROW(world.apply(DeleteFrame{.body = "beam", .frame = kept}), InputError);
}

TEST(World, PinningAFrameOfAFallingBodyHoldsItWhereItIs) {
    BodySpec body = cube();
    body.spin = {0, 0, 2};
    World world(sceneOf(body));
    run(world, 12);
    const Vec3 frame = framePoint(modelOf(world), 0);
    const Snapshot before = world.snapshot();
    world.apply(PinFrame{.body = "cube", .frame = frame});
    EXPECT_TRUE(framePinned(world.scene().bodies[0].design, frame));
    EXPECT_LT(jump(before, world.snapshot()), 0.002);
    run(world, 20);
    EXPECT_LT((world.snapshot().bodies[0].worldPoint(frame) - before.bodies[0].worldPoint(frame)).norm(), 0.002);

    world.apply(PinFrame{.body = "cube", .frame = frame, .pinned = false});
    EXPECT_TRUE(world.scene().bodies[0].design.pins.empty());
    run(world, 20);
    EXPECT_LT(world.snapshot().bodies[0].worldPoint(frame).y(), before.bodies[0].worldPoint(frame).y() - 0.3);
}

TEST(World, PlacingAMovingBodyTakesItsMotionAndPinsAlong) {
    World plain(sceneOf(beam()));
    World world(sceneOf(beam()));
    run(plain, 10);
    run(world, 5);
    const Placement placement{.translate = {1, 2, 3}, .degrees = 90};
    change(world, [&](BodySpec& body) { body.placement = placement; });
    run(world, 5);
    EXPECT_LT((probe(world) - placement.pose().linear() * probe(plain)).norm(), 1e-3 * probe(plain).norm());
}

TEST(World, HandlesKeepTheirBodyWhenOthersComeAndGo) {
    World world(weightless(cube()));
    world.apply(Grab{.body = "cube"});
    world.apply(Drag{.to = {0, 0.5, 0}});
    BodySpec other = cube({2, 0, 0});
    other.name = "other";
    world.apply(AddBody{other, 0});
    run(world, 60);
    EXPECT_LT(probe(world).norm(), 1e-6);
    world.apply(RemoveBody{"other"});
    EXPECT_NEAR(probe(world).y(), 0.5, 0.02);
    EXPECT_EQ(world.snapshot().handles.at(0).body, 0);
    world.apply(RemoveBody{"cube"});
    world.step();
    EXPECT_TRUE(world.snapshot().handles.empty());
}

TEST(World, AMovedColliderPushesAndAReplacedOneDoesNot) {
    Scene scene = weightless(cube());
    ColliderSpec paddle{.form = Box{{-0.05, -1, -1}, {0, 1, 1}}, .placement = {.translate = {-0.2, 0, 0}}};
    scene.environment.colliders = {paddle};
    World pushed(scene);
    for (int step = 1; step <= 30; ++step) {
        pushed.apply(MoveCollider{.placement = {.translate = {-0.2 + 0.02 * step, 0, 0}}});
        pushed.step();
    }
    EXPECT_GT(pushed.snapshot().bodies[0].bounds().min().x(), 0.39);

    World passed(scene);
    passed.step();
    paddle.placement.translate.x() = 0.4;
    passed.apply(SetCollider{.spec = paddle});
    run(passed, 10);
    EXPECT_LT(probe(passed).norm(), 1e-6);
}

TEST(World, AutomaticFramesComeWithAPullAndFadeAwayAtRest) {
    // The load keeps up a dent, so the frame cannot just be dropped.
    BodySpec body = slab();
    body.design.loads = {{Box{{-0.04, 0, -0.04}, {0.04, 1, 0.04}}, {0, -100, 0}}};
    body.probes = {{"middle", Vec3::Zero()}};
    Scene scene = weightless(body);
    scene.environment.autoFrames = true;
    scene.events = {{0.1, Grab{.body = "slab"}}, {0.1, Drag{.to = {0, 0.03, 0}, .seconds = 0.2}}, {0.6, Release{}}};
    World world(scene);
    EXPECT_EQ(modelOf(world).frames.size(), 1);
    run(world, 90);
    EXPECT_EQ(modelOf(world).frames.size(), 2);

    const Vec3 dented = probe(world);
    double largestMove = 0;
    while (!world.reached(3)) {
        const Vec3 before = probe(world);
        world.step();
        largestMove = std::max(largestMove, (probe(world) - before).norm());
    }
    const double recovery = (probe(world) - dented).norm();
    EXPECT_GT(recovery, 0.003);
    EXPECT_LT(largestMove, 0.2 * recovery);
    EXPECT_EQ(modelOf(world).frames.size(), 1);
    EXPECT_TRUE(world.scene().bodies[0].design.localFrames.empty());
}

TEST(World, AutomaticFramesComeWhereAColliderPressesButNotUnderARestingBody) {
    Scene scene = weightless(slab());
    scene.environment.autoFrames = true;
    scene.environment.colliders = {{.form = Sphere{{0.1, 0.05, 0}, 0.05}, .keys = {{0, {}}, {0.3, {{0, -0.03, 0}}}}}};
    World pressed(scene);
    run(pressed, 35);
    ASSERT_FALSE(modelOf(pressed).design.localFrames.empty());
    EXPECT_LT((modelOf(pressed).design.localFrames[0].at - Vec3(0.1, 0, 0)).norm(), 0.05);

    World resting(Scene{.environment = {.autoFrames = true, .colliders = {{}}}, .bodies = {cube({0, 0.1, 0})}});
    run(resting, 30);
    EXPECT_TRUE(modelOf(resting).design.localFrames.empty());
}

TEST(World, CountsStepsThatFellShortAndWarnsOnce) {
    // A rigid cube has no way to fit under a ceiling that comes down to half its height.
    const ColliderSpec ceiling{.form = Plane{{0, 0.1, 0}, {0, -1, 0}}, .keys = {{0.1, {}}, {0.3, {{0, -0.1, 0}}}}};
    Scene scene{.environment = {.colliders = {{.form = Plane{{0, -0.1, 0}}}, ceiling}}, .bodies = {cube()}};
    scene.bodies[0].design.regions = {{.where = {Box{Vec3::Constant(-1), Vec3::Constant(1)}}, .rigid = true}};
    std::vector<std::string> warnings;
    World world(scene, {.onWarning = [&](const std::string& warning) { warnings.push_back(warning); }});
    run(world, 5);
    EXPECT_EQ(world.snapshot().unsettledSteps, 0);
    run(world, 15);
    EXPECT_GT(world.snapshot().unsettledSteps, 5);
    EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("contacts overlapping")));
}

TEST(World, ContactPressureAddsUpToTheForceOnTheFloor) {
    BodySpec body = cube({0, 0.1, 0});
    body.design.model.resolution = 12;
    World world({.environment = {.colliders = {{.form = Plane{}}}}, .bodies = {body}});
    run(world, 90);
    const Snapshot snapshot = world.snapshot();
    const Model& model = *snapshot.bodies[0].model;
    const Eigen::VectorXf pressures = contactPressureAtNodes(snapshot, 0);
    const std::vector<Vec3> areas = nodeAreas(model.grid(), model.mechanics->discretisation->quadrature);
    double force = 0;
    for (int node = 0; node < count(areas); ++node) force += pressures[node] * areas[node].y();
    EXPECT_NEAR(force / snapshot.colliderLoads[0].force.y(), 1, 0.03);
    EXPECT_NEAR(force / (-9.81 * model.mass), 1, 0.05);
}

TEST(World, ADentGoesOnFromACheckpointBitForBit) {
    const BodySpec ball{.design = {.shape = {Sphere{{0, 0.1, 0}, 0.1}}, .model = {.quality = Quality::Draft}},
                        .velocity = {0.3, 0, 0}};
    const auto models = std::make_shared<ModelCache>();
    World world({.environment = {.colliders = {{.form = Plane{}}}}, .bodies = {ball}}, {}, models);
    run(world, 20);
    world.apply(Checkpoint{});
    World copy(world.state(), {}, models);
    run(world, 10);
    run(copy, 10);
    EXPECT_TRUE(samePose(world.snapshot(), copy.snapshot()));
    EXPECT_FALSE(copy.snapshot().bodies[0].dent.empty());
    EXPECT_TRUE(world.snapshot().bodies[0].dent == copy.snapshot().bodies[0].dent);
}

TEST(World, TheVisibleSurfaceStaysOutOfAPlaneABoxAndASphere) {
    const BodySpec ball{.design = {.shape = {Sphere{{0, 0.1, 0}, 0.1}}, .model = {.quality = Quality::Draft}},
                        .settings = {.damping = {10, 0.01}}};
    const Sphere globe{{0, -1, 0}, 1};
    for (const ColliderSpec& ground :
         std::vector<ColliderSpec>{{.form = Plane{}}, {.form = Box{{-1, -1, -1}, {1, 0, 1}}}, {.form = globe}}) {
        World world({.environment = {.colliders = {ground}}, .bodies = {ball}});
        run(world, 40);
        double lowest = 1;
        for (const Vec3& vertex : world.snapshot().bodies[0].surfacePositions())
            lowest = std::min(
                lowest, std::holds_alternative<Sphere>(ground.form) ? (vertex - globe.centre).norm() - 1 : vertex.y());
        EXPECT_NEAR(lowest, 0, 1e-9);
    }
}

TEST(World, GoesOnFromACheckpointBitForBit) {
    Scene scene{
        .environment = {.autoFrames = true,
                        .colliders = {{.form = Plane{{0, -0.2, 0}}}, {.form = Sphere{{0.5, 0.3, 0.3}, 0.1}}}},
        .bodies = {beam(), cube({0.3, 0.17, 0})},
        .events = {{0.05, Grab{.body = "beam", .at = {0.6, 0, 0}}}, {0.1, Drag{.to = {0.6, 0.1, 0}, .seconds = 1}}}};
    const auto models = std::make_shared<ModelCache>();
    World world(scene, {}, models);
    run(world, 20);
    world.apply(MoveCollider{1, {.translate = {0, -0.1, -0.2}}});
    world.apply(Checkpoint{});
    World copy(world.state(), {}, models);
    run(world, 20);
    run(copy, 20);
    EXPECT_TRUE(samePose(world.snapshot(), copy.snapshot()));
}

}  // namespace
}  // namespace supple
