#include "core/format/scene_file.hpp"
#include "core/simulation/replayer.hpp"
#include "scenes.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

/// Records 60 steps with a drag, paint, a new frame and a body that comes in, and remembers what was seen.
class SimulatorTake : public testing::TestWithParam<std::size_t> {
protected:
    void SetUp() override {
        open(simulator, Scene{.environment = {.colliders = {{.form = Plane{{0, -0.3, 0}}}}}, .bodies = {beam()}});
        record(10);
        simulator.send(Grab{.body = "beam", .at = {0.6, 0, 0}});
        simulator.send(Drag{.to = {0.5, 0.2, 0.1}, .seconds = 0.3});
        record(10);
        simulator.send(AddStroke{"beam", ballOfPaint(Paint::Stiffness, 1e7, {0.2, 0, 0}, 0.1)});
        record(10);
        simulator.send(Release{});
        simulator.send(AddBody{cube({0.3, 0.25, 0})});
        record(10);
        simulator.send(InsertFrame{.body = "beam", .at = {0.3, 0.05, 0}, .space = Space::Rest});
        record(20);
        seen.push_back(*simulator.snapshot());
    }

    void record(int steps) {
        for (int step = 0; step < steps; ++step) {
            settle(simulator);
            seen.push_back(*simulator.snapshot());
            simulator.step();
        }
        settle(simulator);
    }

    void expectScrubs(Simulator& scrubbed) {
        for (const int step : {37, 5, 60, 0, 20, 21, 59}) {
            scrubbed.seek(step / 60.0);
            settle(scrubbed);
            EXPECT_TRUE(samePose(*scrubbed.snapshot(), seen[step]));
            EXPECT_EQ(scrubbed.status().replaying, step < 60);
        }
    }

    Editor simulator{{.takeBytes = GetParam()}};
    std::vector<Snapshot> seen;
};

INSTANTIATE_TEST_SUITE_P(Simulator, SimulatorTake, testing::Values(std::size_t{1} << 26U, 40'000),
                         [](const auto& run) { return run.index == 0 ? "AllStored" : "ThinnedOut"; });

TEST_P(SimulatorTake, ScrubsAndReplaysToWhatWasSeen) {
    expectScrubs(simulator);
    simulator.seek(0.25);
    simulator.setSpeed(100);
    simulator.playUntil(1.1);
    settle(simulator);
    EXPECT_EQ(simulator.snapshot()->step, 66);
    EXPECT_TRUE(samePose(replayed(simulator.sceneWithTake()), *simulator.snapshot()));
}

TEST_P(SimulatorTake, ASavedTakeReplaysAndReopens) {
    const ScratchFolder folder;
    saveScene(simulator.sceneWithTake(), folder / "take.json");
    const Scene saved = openScene(folder / "take.json");
    EXPECT_TRUE(samePose(replayed(saved), seen.back()));

    Editor reopened({.takeBytes = GetParam()});
    open(reopened, saved);
    EXPECT_TRUE(*reopened.scene() == *simulator.scene());
    EXPECT_TRUE(*reopened.snapshot()->scene == *simulator.scene());
    EXPECT_TRUE(reopened.sceneWithTake() == saved);
    EXPECT_TRUE(samePose(reopened.playback().at(0.75), seen[45]));
    expectScrubs(reopened);
}

TEST_P(SimulatorTake, OneFromAnotherVersionSaysThatItsMotionMayDiffer) {
    const ScratchFolder folder;
    Scene scene = simulator.sceneWithTake();
    for (const std::string version : {programVersion(), "0.0.7", ""}) {
        scene.take.value().version = version;
        saveScene(scene, folder / "take.json");
        std::string warnings;
        const Scene saved =
            openScene(folder / "take.json", {.onWarning = [&](const std::string& one) { warnings += one; }});
        EXPECT_EQ(saved.take.value().version, version);
        EXPECT_EQ(warnings.find("motion may differ") == std::string::npos, version == programVersion()) << warnings;
    }
    EXPECT_EQ(simulator.sceneWithTake().take.value().version, programVersion());
}

TEST_P(SimulatorTake, ResumingCutsTheTakeAndKeepsLaterEdits) {
    const auto edited = simulator.scene();
    simulator.seek(0.25);
    simulator.resume();
    simulator.pause();
    run(simulator, 15);

    EXPECT_LT(simulator.status().takeSeconds, 1);
    EXPECT_TRUE(*simulator.snapshot()->scene == *edited);
    EXPECT_TRUE(simulator.snapshot()->handles.empty());
    EXPECT_TRUE(samePose(simulator.playback().at(14 / 60.0), seen[14]));
    EXPECT_TRUE(samePose(replayed(simulator.sceneWithTake()), *simulator.snapshot()));
}

TEST_P(SimulatorTake, PlaybackGivesAnyTimeAndOutlivesAReset) {
    Playback playback = simulator.playback();
    simulator.reset();
    settle(simulator);
    for (int step = 0; step <= 60; step += 2) EXPECT_TRUE(samePose(playback.at(step / 60.0), seen[step]));
    const Vec3 halfway = (seen[4].bodies[0].probes[0] + seen[5].bodies[0].probes[0]) / 2;
    EXPECT_LT((playback.at(4.5 / 60).bodies[0].probes[0] - halfway).norm(), 1e-12);
    EXPECT_TRUE(samePose(playback.at(99), seen[60]));

    std::stop_source stop;
    stop.request_stop();
    EXPECT_THROW(playback.at(0.5, {.stop = stop.get_token()}), Cancelled);
    EXPECT_TRUE(samePose(playback.at(0.5), seen[30]));
}

TEST_P(SimulatorTake, HistoryHasTheProbesAndEnergies) {
    const History history = simulator.history("beam");
    ASSERT_GE(history.times.size(), 3);
    for (int sample = 0; sample < count(history.times); ++sample) {
        const BodySnapshot& body = seen.at(std::lround(history.times[sample] * 60)).bodies[0];
        EXPECT_EQ(history.probes.at(0).displacements.at(sample), body.probes[0]);
        EXPECT_EQ(history.energies.at(sample).kinetic, body.energies.kinetic);
    }
    EXPECT_GE(simulator.history("cube").times.at(0), 0.49);
    EXPECT_GE(simulator.history("beam", {0.9}).times.at(0), 0.89);
}

TEST(Recording, ALongTakeKeepsToItsBudgetAndStillGivesEveryStep) {
    constexpr std::size_t budget = 200'000;
    const auto models = std::make_shared<ModelCache>();
    Scene scene = sceneOf(beam());
    scene.bodies[0].settings.damping = {0, 0};
    const auto recording = std::make_shared<Recording>(scene, budget);
    World world(scene, {}, models);
    std::vector<Coefficients> positions;
    for (int step = 0; step < 2000; ++step) {
        if (step % 100 == 99) {
            world.apply(Checkpoint{});
            recording->add({world.time(), Checkpoint{}});
        }
        recording->store(std::make_shared<const WorldState>(world.state()));
        ASSERT_LE(recording->bytes(), budget);
        positions.push_back(world.snapshot().bodies[0].position);
        world.step();
    }
    Replayer replayer(recording, models, {});
    for (const int step : {1234, 77, 640}) {
        int work = 0;
        Recording::StatePointer state;
        for (; !state; ++work) state = replayer.approach(step / 60.0);
        EXPECT_TRUE(state->bodies[0].state.position == positions[step]);
        EXPECT_LE(work, 101);
    }
}

/// Fitting a cubature takes longer than all else in so small a model.
BodySpec quickToBuild(BodySpec body) {
    body.design.model.cubature = CubatureKind::Voxels;
    return body;
}

/// Does one thing that a user might, to any body.
void actAtRandom(Editor& simulator, std::mt19937& random, std::vector<std::shared_ptr<const Scene>>& undo) {
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    const auto between = [&](double low, double high) { return low + (high - low) * below(1001) / 1000; };
    Scene scene = *simulator.scene();
    BodySpec& body = scene.bodies.at(below(count(scene.bodies)));
    const Box box = std::get<Box>(body.design.shape.form);
    const Vec3 point{between(box.min.x(), box.max.x()), between(box.min.y(), box.max.y()), box.max.z()};
    const Vec3 place{between(-0.3, 0.6), between(0, 0.4), between(-0.3, 0.3)};
    const auto paint = static_cast<Paint>(below(5));
    const std::vector<std::function<void()>> actions{
        [&] { simulator.send(Grab{body.name, below(2), point, Space::Rest, Vec3::Zero(), below(4) == 0}); },
        [&] { simulator.send(Drag{.handle = below(2), .to = place, .seconds = 0.2 * below(2)}); },
        [&] { simulator.send(Release{below(2)}); },
        [&] { simulator.send(InsertFrame{body.name, point, Space::Rest}); },
        [&] { simulator.send(MoveFrame{body.name, point, (point + box.min) / 2}); },
        [&] { simulator.send(DeleteFrame{body.name, point}); },
        [&] { simulator.send(PinFrame{body.name, point, below(2) == 0}); },
        [&] {
            simulator.send(AddStroke{body.name, ballOfPaint(paint, paint == Paint::Density ? 2e3 : 1e6, point, 0.07)});
        },
        [&] { simulator.send(MoveCollider{1, {.translate = place}}); },
        [&] { simulator.send(setWorld({.timeStep = between(0.005, 0.03), .autoFrames = below(2) == 0})); },
        [&] { simulator.send(SetMode{below(4) == 0 ? Mode::Static : Mode::Dynamic}); },
        [&] { simulator.setScene(*undo.at(below(count(undo)))); },
        [&] { simulator.seek(between(0.5, 1) * simulator.status().takeSeconds); },
        [&] {
            body.settings.stiffnessScale = between(0.5, 2);
            body.placement.translate = place;
            body.name = scene.unusedName("renamed");
            simulator.setScene(scene);
        },
        [&] {
            body.design.model.resolution = 5 + below(5);
            simulator.setScene(scene);
        },
        [&] {
            simulator.send(count(scene.bodies) > 1 ? Command(RemoveBody{body.name})
                                                   : AddBody{quickToBuild(cube(place)), 0});
        }};
    try {
        actions[below(count(actions))]();
        undo.push_back(simulator.scene());
    } catch (const InputError&) {
        EXPECT_TRUE(*simulator.scene() == scene);
    }
}

TEST(RandomEdits, LeaveAFiniteWorldThatMatchesItsSceneAndReplaysExactly) {
    for (const unsigned seed : {1, 2}) {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        Editor simulator({.takeBytes = 300'000});
        open(simulator,
             Scene{.environment = {.colliders = {{.form = Plane{{0, -0.3, 0}}}, {.form = Sphere{{0, 0.3, 0}, 0.05}}}},
                   .bodies = {quickToBuild(beam()), quickToBuild(cube({0.3, 0.2, 0}))}});
        std::vector undo{simulator.scene()};
        for (int action = 0; action < 60; ++action) {
            actAtRandom(simulator, random, undo);
            // Some edits are left to overtake the builds of others.
            simulator.step();
            simulator.pause();
            if (action % 3 == 0) run(simulator, 2);
        }
        simulator.send(SetMode{Mode::Dynamic});
        run(simulator, 2);
        for (const Notice& notice : simulator.takeNotices()) {
            if (notice.kind == Notice::Kind::StepFailed) ADD_FAILURE() << notice.text;
        }
        for (const BodySnapshot& body : simulator.snapshot()->bodies) EXPECT_TRUE(body.position.allFinite());
        EXPECT_TRUE(*simulator.snapshot()->scene == *simulator.scene());
        EXPECT_TRUE(samePose(replayed(simulator.sceneWithTake()), *simulator.snapshot()));
    }
}

}  // namespace
}  // namespace supple
