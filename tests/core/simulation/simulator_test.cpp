#include <gmock/gmock.h>

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#include "scenes.hpp"

namespace supple {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

Scene withChange(const Editor& simulator, const std::function<void(BodySpec&)>& change) {
    Scene scene = *simulator.scene();
    change(scene.bodies.at(0));
    return scene;
}

/// A load that tells when it has begun, and then goes on until it is stopped.
std::function<Scene(const Progress&)> endlessLoad(std::promise<void>& begun) {
    return [&begun](const Progress& progress) -> Scene {
        progress.report("Reading", 0.25);
        begun.set_value();
        while (true) {
            std::this_thread::sleep_for(1ms);
            progress.check();
        }
    };
}

TEST(Simulator, StepsExactlyAsAWorldDoes) {
    std::atomic<int> latest = 0;
    std::atomic<bool> skipped = false;
    Editor simulator({.onSnapshot = [&](const auto& snapshot) {
        if (snapshot->step > latest.exchange(snapshot->step) + 1) skipped = true;
    }});
    open(simulator, sceneOf(beam()));
    run(simulator, 3);
    simulator.setSpeed(100);
    simulator.playUntil(0.5);
    settle(simulator);

    World world(sceneOf(beam()));
    run(world, 30);
    EXPECT_TRUE(samePose(*simulator.snapshot(), world.snapshot()));
    EXPECT_EQ(latest, 30);
    EXPECT_FALSE(skipped);
    EXPECT_FALSE(simulator.status().playing);
    EXPECT_EQ(simulator.status().unknowns, world.models()[0]->unknowns);
}

TEST(Simulator, NeverRunsAheadOfTheClock) {
    Editor simulator;
    open(simulator, sceneOf(cube()));
    const auto start = std::chrono::steady_clock::now();
    simulator.playUntil(0.3);
    settle(simulator);
    EXPECT_GE(std::chrono::steady_clock::now() - start, 280ms);
}

TEST(Simulator, ALoadThatFailsOrIsCancelledLeavesTheSceneRunning) {
    std::promise<void> begun;
    Editor simulator;
    open(simulator, sceneOf(beam()));
    simulator.load([](const Progress&) -> Scene { throw InputError("lost.obj: no such file"); });
    settle(simulator);
    const std::vector<Notice> notices = simulator.takeNotices();
    ASSERT_EQ(notices.size(), 1);
    EXPECT_EQ(notices[0].kind, Notice::Kind::LoadFailed);
    EXPECT_EQ(notices[0].text, "lost.obj: no such file");

    simulator.load(endlessLoad(begun));
    begun.get_future().wait();
    simulator.step();
    while (simulator.snapshot()->step == 0) std::this_thread::sleep_for(1ms);
    EXPECT_TRUE(simulator.status().loading);
    EXPECT_EQ(simulator.status().stage, "Reading");
    EXPECT_EQ(simulator.status().progress, 0.25);
    simulator.cancel();
    settle(simulator);
    EXPECT_EQ(simulator.status().loads, 1);
    EXPECT_TRUE(*simulator.scene() == sceneOf(beam()));
    EXPECT_TRUE(simulator.takeNotices().empty());
}

TEST(Simulator, ALoadSupersedesAnotherAndClosingStopsOne) {
    std::promise<void> first;
    std::promise<void> last;
    Editor simulator;
    simulator.load(endlessLoad(first));
    first.get_future().wait();
    open(simulator, sceneOf(cube()));
    EXPECT_TRUE(*simulator.snapshot()->scene == sceneOf(cube()));
    simulator.load(endlessLoad(last));
    last.get_future().wait();
}

TEST(Simulator, ADraftRunsUntilTheModelIsReady) {
    std::vector<Quality> seen;
    BodySpec body = cube();
    body.design.model.quality = Quality::Normal;
    Editor simulator({.onSnapshot = [&](const auto& snapshot) {
        if (snapshot->bodies.empty()) return;
        const Quality quality = snapshot->bodies.at(0).model->design.model.quality;
        if (seen.empty() || seen.back() != quality) seen.push_back(quality);
    }});
    simulator.play();
    open(simulator, sceneOf(body));
    simulator.pause();
    run(simulator, 2);
    EXPECT_THAT(seen, testing::ElementsAre(Quality::Draft, Quality::Normal));
    EXPECT_TRUE(*simulator.scene() == sceneOf(body));
    EXPECT_TRUE(samePose(replayed(simulator.sceneWithTake()), *simulator.snapshot()));
}

TEST(Simulator, EditsShowAtOnceTakeEffectWhilePausedAndCanBeUndone) {
    Editor simulator;
    open(simulator, sceneOf(beam()));
    run(simulator, 5);
    const auto before = simulator.snapshot();
    const auto undo = simulator.scene();

    simulator.send(AddStroke{"beam", ballOfPaint(Paint::Density, 3000, {0.6, 0, 0}, 0.2)});
    simulator.send(InsertFrame{.body = "beam", .at = before->bodies[0].worldPoint({0.4, 0.05, 0})});
    EXPECT_EQ(simulator.scene()->bodies[0].design.strokes.size(), 1);
    EXPECT_EQ(simulator.scene()->bodies[0].design.localFrames.size(), 1);
    EXPECT_THROW(simulator.send(RemoveBody{"nobody"}), InputError);
    settle(simulator);
    EXPECT_TRUE(*simulator.snapshot()->scene == *simulator.scene());
    EXPECT_GT(simulator.snapshot()->bodies[0].model->mass, 1.2 * before->bodies[0].model->mass);
    EXPECT_EQ(simulator.snapshot()->step, 5);

    simulator.setScene(*undo);
    settle(simulator);
    EXPECT_EQ(simulator.snapshot()->bodies[0].model, before->bodies[0].model);
    EXPECT_LT(jump(*before, *simulator.snapshot()), 1e-3);
}

TEST(Simulator, AFailedRebuildIsReportedOnceAndTheBodyRunsOn) {
    Editor simulator;
    open(simulator, sceneOf(beam()));
    run(simulator, 2);
    const auto model = simulator.snapshot()->bodies[0].model;
    simulator.setScene(
        withChange(simulator, [](BodySpec& body) { body.design.loads = {{Sphere{{9, 9, 9}}, {1, 0, 0}}}; }));
    settle(simulator);
    simulator.setScene(withChange(simulator, [](BodySpec& body) { body.settings.friction = 0.1; }));
    run(simulator, 2);

    const std::vector<Notice> notices = simulator.takeNotices();
    ASSERT_EQ(notices.size(), 1);
    EXPECT_EQ(notices[0].kind, Notice::Kind::EditFailed);
    EXPECT_THAT(notices[0].text, HasSubstr("beam"));
    EXPECT_EQ(simulator.snapshot()->bodies[0].model, model);
    EXPECT_EQ(simulator.snapshot()->scene->bodies[0].settings.friction, 0.1);
    EXPECT_EQ(simulator.snapshot()->step, 4);

    // Saved in that state, the work still opens, and can be mended.
    Editor later;
    open(later, simulator.sceneWithTake());
    ASSERT_TRUE(*later.scene() == *simulator.scene());
    later.setScene(sceneOf(beam()));
    settle(later);
    EXPECT_EQ(later.snapshot()->bodies.size(), 1);
}

TEST(Simulator, AFailedStepPausesOnTheLastGoodState) {
    Editor simulator;
    open(simulator, sceneOf(beam()));
    run(simulator, 4);
    const auto good = simulator.snapshot();
    simulator.send(setWorld({.gravity = Vec3(0, 1e308, 0)}));
    simulator.playUntil(10);
    settle(simulator);
    EXPECT_FALSE(simulator.status().playing);
    EXPECT_FALSE(simulator.status().failure.empty());
    EXPECT_TRUE(samePose(*simulator.snapshot(), *good));

    simulator.send(setWorld({.gravity = Vec3::Zero()}));
    run(simulator, 4);
    EXPECT_TRUE(simulator.status().failure.empty());
    EXPECT_TRUE(samePose(replayed(simulator.sceneWithTake()), *simulator.snapshot()));
}

TEST(Simulator, ResetKeepsTheEditsAndRestartsTime) {
    Editor simulator;
    open(simulator, sceneOf(beam()));
    run(simulator, 4);
    simulator.send(AddStroke{"beam", ballOfPaint(Paint::Rigid, 0, {0.6, 0, 0}, 0.15)});
    simulator.send(AddBody{cube({0, 1, 0})});
    simulator.send(Grab{.body = "beam", .at = {0.6, 0, 0}});
    run(simulator, 4);
    simulator.reset();
    run(simulator, 6);

    World fresh(*simulator.scene());
    run(fresh, 6);
    EXPECT_EQ(fresh.scene().bodies.size(), 2);
    EXPECT_TRUE(samePose(*simulator.snapshot(), fresh.snapshot()));
    EXPECT_TRUE(simulator.takeEvents().empty());
}

TEST(Simulator, APoseFollowsItsHandlesWithoutPlaying) {
    Editor simulator;
    simulator.setSpeed(100);
    open(simulator, sceneOf(beam()));
    simulator.send(SetMode{Mode::Static});
    simulator.send(Grab{.body = "beam", .at = {0.6, 0, 0}, .firm = true});
    simulator.send(Drag{.to = {0.58, 0.1, 0}});
    settle(simulator);
    EXPECT_LT((simulator.snapshot()->bodies[0].probes[0] - Vec3(-0.02, 0.1, 0)).norm(), 1e-3);
    EXPECT_TRUE(samePose(replayed(simulator.sceneWithTake()), *simulator.snapshot()));
}

TEST(Simulator, APoseWithNoEquilibriumIsGivenUp) {
    Editor simulator;
    simulator.setSpeed(1000);
    open(simulator, sceneOf(cube()));
    simulator.send(SetMode{Mode::Static});
    settle(simulator);
    EXPECT_GT(simulator.snapshot()->step, 0);
    EXPECT_LE(simulator.snapshot()->step, 300);
}

TEST(Simulator, TheMouseAndTheScenesEventsHaveTheirOwnHandles) {
    Scene scene = weightless(cube());
    scene.events = {{0, Grab{.body = "cube"}}};
    Editor simulator;
    open(simulator, scene);
    simulator.send(Grab{.body = "cube"});
    settle(simulator);
    EXPECT_EQ(simulator.snapshot()->handles.size(), 2);
    simulator.send(Release{Release::all});
    settle(simulator);
    EXPECT_EQ(simulator.snapshot()->handles.size(), 1);
}

TEST(Simulator, LosesNothingWhenManyThreadsUseItAtOnce) {
    constexpr int rounds = 30;
    Editor simulator({.takeBytes = 100'000});
    open(simulator, Scene{.environment = {.colliders = {{.form = Plane{{0, -1, 0}}}}}, .bodies = {beam()}});
    simulator.send(setWorld({.autoFrames = true}));
    simulator.setSpeed(4);
    const std::vector<std::function<void(int)>> users{
        [&](int round) {
            simulator.send(Grab{.body = "beam", .at = {0.6, 0, 0}});
            simulator.send(Drag{.to = {0.6, 0.003 * round, 0}});
            if (round % 2 == 1) simulator.send(Release{});
        },
        [&](int round) {
            simulator.send(AddStroke{"beam", ballOfPaint(Paint::Density, 900, {0.02 * round, 0, 0}, 0.05)});
        },
        [&](int round) { simulator.send(MoveCollider{.placement = {.translate = {0, 0.01 * round, 0}}}); },
        [&](int round) {
            if (round == 10) simulator.reset();
            if (round % 7 == 3) simulator.seek(simulator.status().takeSeconds / 2);
            if (round % 7 == 5) simulator.step();
            simulator.play();
        },
        [&](int /*round*/) {
            EXPECT_TRUE(simulator.snapshot()->bodies.at(0).bounds().sizes().allFinite());
            const History history = simulator.history("beam");
            EXPECT_TRUE(std::ranges::is_sorted(history.times));
            EXPECT_EQ(simulator.sceneWithTake().bodies.size(), 1);
            Playback playback = simulator.playback();
            EXPECT_EQ(playback.at(playback.seconds() / 2).bodies.size(), 1);
        }};
    {
        std::vector<std::jthread> threads;
        for (const auto& user : users) {
            threads.emplace_back([&user] {
                for (int round = 0; round < rounds; ++round) {
                    user(round);
                    std::this_thread::sleep_for(10ms);
                }
            });
        }
    }
    simulator.resume();
    settle(simulator);
    run(simulator, 1);
    EXPECT_EQ(simulator.scene()->bodies[0].design.strokes.size(), rounds);
    EXPECT_TRUE(*simulator.snapshot()->scene == *simulator.scene());
    EXPECT_TRUE(samePose(replayed(simulator.sceneWithTake()), *simulator.snapshot()));
}

}  // namespace
}  // namespace supple
