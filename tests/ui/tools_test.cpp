#include <QComboBox>
#include <QUndoStack>
#include <algorithm>
#include <numbers>
#include <random>

#include "core/io/mesh_reader.hpp"
#include "core/simulation/frame_edits.hpp"
#include "core/voxel/locate.hpp"
#include "ui/viewport/gizmo.hpp"
#include "window_test.hpp"

namespace supple {
namespace {

/// A rest point on the beam's front face.
Vec3 onFront(double x) {
    return {x, 0.35, 0.05};
}

constexpr auto withBall = R"({"colliders": [{"sphere": {"centre": [0.5, 0.5, 0], "radius": 0.06}}]})";

class Tools : public WindowTest {
protected:
    /// From straight ahead, with room around the beam.
    void faceTheBeam() {
        viewport().setCamera({.target = {0.3, 0.35, 0}, .distance = 1.4, .yaw = 0, .pitch = 0});
        settle();
    }

    [[nodiscard]] Voxel voxelAt(const Vec3& rest) const {
        const auto model = body().model;
        return model->grid().voxels[locate(model->grid(), rest).voxel];
    }

    /// Drags the arrow along `axis` of the gizmo at `centre`, by `metres`.
    void dragArrow(const Vec3& centre, int axis, double metres) const {
        const Vec3 grip = centre + 0.88 * Gizmo::arrowPixels * viewport().sight().pixelSize(centre) * Vec3::Unit(axis);
        drag(pixelOf(grip), pixelOf(grip + metres * Vec3::Unit(axis)));
    }

    /// Turns the gizmo at `centre` anticlockwise about z, as seen from ahead.
    void dragRing(const Vec3& centre, double radians) const {
        const QPointF spoke = Gizmo::ringPixels * QPointF(-1, 1) / std::numbers::sqrt2;
        const QPointF grip = pixelOf(centre) + spoke;
        drag(grip.toPoint(), (grip + radians * QPointF(spoke.y(), -spoke.x())).toPoint());
    }

    /// Clicks the frame that is furthest along the beam, and returns its rest position.
    Vec3 chooseLastFrame() {
        const auto model = body().model;
        const auto rest = [&](const Frame& frame) { return model->grid().restPosition(frame.point); };
        const Vec3 last =
            rest(std::ranges::max(model->frames, {}, [&](const Frame& frame) { return rest(frame).x(); }));
        click(pixelOfRest(last));
        settle();
        return last;
    }
};

TEST_F(Tools, AStrokeShowsAtOnceAndIsOneUndoStep) {
    openBeam();
    faceTheBeam();
    key(Qt::Key_B);
    find<QWidget>("paintToolOptions").findChild<QComboBox*>()->setCurrentText("Rubber");
    const QImage bare = viewport().grabFramebuffer();

    press(pixelOfRest(onFront(0.2)));
    moveTo(pixelOfRest(onFront(0.5)));
    const QPoint middle = pixelOfRest(onFront(0.3));
    const QRect patch(middle - QPoint(5, 5), QSize(10, 10));
    EXPECT_EQ(changedPixels(bare.copy(patch), viewport().grabFramebuffer().copy(patch)), 100);
    EXPECT_TRUE(spec().design.strokes.empty());
    release(pixelOfRest(onFront(0.5)));
    settle();

    EXPECT_EQ(document->undoStack().count(), 1);
    for (const double x : {0.2, 0.3, 0.4, 0.5}) EXPECT_NEAR(voxelAt(onFront(x)).material.young, 2e6, 2e4) << x;
    EXPECT_EQ(voxelAt(onFront(0.05)).material.young, 2e5);
    EXPECT_EQ(voxelAt({0.3, 0.35, -0.05}).material.young, 2e5);

    key(Qt::Key_Z, Qt::ControlModifier);
    settle();
    EXPECT_EQ(voxelAt(onFront(0.3)).material.young, 2e5);
    key(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
    settle();
    EXPECT_NEAR(voxelAt(onFront(0.3)).material.young, 2e6, 2e4);
}

TEST_F(Tools, PaintLandsOnTheMaterialOfABentBody) {
    openBeam("{}", R"({"gravity": [0, -3, 0]})");
    playFor(0.4);
    faceTheBeam();
    ASSERT_LT(body().worldPoint(onFront(0.55)).y(), 0.32);
    key(Qt::Key_B);
    key(Qt::Key_D);
    click(pixelOfRest(onFront(0.55)));
    settle();
    EXPECT_LT((spec().design.strokes.at(0).dabs.at(0).from - onFront(0.55)).norm(), 0.004);
    EXPECT_NEAR(voxelAt(onFront(0.55)).material.density, 4000, 40);
}

TEST_F(Tools, RigidPaintGoesRightThroughAndIsMirroredThenErased) {
    openBeam();
    faceTheBeam();
    for (const Qt::Key shortcut : {Qt::Key_B, Qt::Key_H, Qt::Key_T, Qt::Key_X}) key(shortcut);
    click(pixelOfRest(onFront(0.45)));
    settle();
    for (const double x : {0.45, 0.15}) {
        for (const double z : {0.04, -0.04}) EXPECT_TRUE(voxelAt({x, 0.35, z}).rigid) << x << ' ' << z;
    }
    EXPECT_FALSE(voxelAt({0.3, 0.35, 0}).rigid);

    key(Qt::Key_E);
    key(Qt::Key_X);
    click(pixelOfRest(onFront(0.45)));
    settle();
    EXPECT_FALSE(voxelAt({0.45, 0.35, 0}).rigid);
    EXPECT_TRUE(voxelAt({0.15, 0.35, 0}).rigid);
}

TEST_F(Tools, PinnedPaintHoldsABodyUp) {
    openBeam(R"({"pins": null})", R"({"gravity": [0, -9.81, 0]})");
    faceTheBeam();
    for (const Qt::Key shortcut : {Qt::Key_B, Qt::Key_A, Qt::Key_T}) key(shortcut);
    click(pixelOfRest(onFront(0.3)));
    settle();
    playFor(0.4);
    EXPECT_NEAR(body().worldPoint({0.3, 0.35, 0}).y(), 0.35, 1e-3);
    EXPECT_LT(body().worldPoint({0.6, 0.35, 0}).y(), 0.349);
}

TEST_F(Tools, TheCutLetsTheBrushReachTheInside) {
    openBeam();
    faceTheBeam();
    key(Qt::Key_B);
    key(Qt::Key_C);
    click(pixelOfRest({0.4, 0.35, 0}));
    EXPECT_LT((spec().design.strokes.at(0).dabs.at(0).from - Vec3(0.4, 0.35, 0)).norm(), 0.004);
}

TEST_F(Tools, AStrokeMayStartJustOffTheBody) {
    openBeam();
    faceTheBeam();
    const Camera camera = viewport().sight().camera;
    key(Qt::Key_B);
    drag(pixelOf({0.3, 0.42, 0.05}), pixelOfRest(onFront(0.3)));
    EXPECT_EQ(count(spec().design.strokes), 1);
    EXPECT_EQ(viewport().sight().camera, camera);
}

TEST_F(Tools, EscapeDropsAStroke) {
    openBeam();
    key(Qt::Key_B);
    press(pixelOfRest(onFront(0.3)));
    key(Qt::Key_Escape);
    release(pixelOfRest(onFront(0.3)));
    EXPECT_TRUE(spec().design.strokes.empty());
    EXPECT_EQ(document->undoStack().count(), 0);
}

TEST_F(Tools, AClickInsertsAFrameThatCanBeDeletedAndBroughtBack) {
    openBeam("{}", R"({"gravity": [0, -3, 0]})");
    playFor(0.3);
    faceTheBeam();
    const int unknowns = body().model->unknowns;
    key(Qt::Key_N);
    key(Qt::Key_BracketRight);
    const Vec3 spot(0.4, 0.39, 0.05);
    click(pixelOfRest(spot));
    settle();
    const LocalFrame inserted = spec().design.localFrames.at(0);
    EXPECT_LT((inserted.at - spot).norm(), 0.004);
    EXPECT_NEAR(inserted.radius, 0.2 * 1.15 * 0.6, 0.01);
    EXPECT_GT(body().model->unknowns, unknowns);
    EXPECT_EQ(viewport().chosenFrame(*viewport().shown()).value().frame, count(body().model->frames) - 1);

    key(Qt::Key_Delete);
    settle();
    EXPECT_EQ(body().model->unknowns, unknowns);
    choose("undo");
    EXPECT_EQ(spec().design.localFrames, std::vector{inserted});
}

TEST_F(Tools, TheGizmoDrivesAFrameUntilItIsLetGo) {
    openBeam();
    faceTheBeam();
    key(Qt::Key_N);
    const Vec3 rest = chooseLastFrame();
    const int frame = viewport().chosenFrame(*viewport().shown()).value().frame;
    dragArrow(rest, 1, 0.08);
    playFor(0.6);
    const Vec3 raised = body().framePose(frame).translation();
    EXPECT_LT((raised - rest - Vec3(0, 0.08, 0)).norm(), 0.006);

    dragRing(raised, 0.5);
    playFor(0.6);
    const Vec3 along = body().framePose(frame).linear().col(0);
    EXPECT_NEAR(std::atan2(along.y(), along.x()), 0.5, 0.1);
    EXPECT_EQ(document->undoStack().count(), 0);

    choose("letGo");
    playFor(0.05);
    EXPECT_TRUE(document->snapshot()->handles.empty());
}

TEST_F(Tools, AFrameIsMovedThroughTheMaterialAndPinned) {
    openBeam();
    faceTheBeam();
    key(Qt::Key_N);
    choose("moveFrame");
    const Vec3 rest = chooseLastFrame();
    dragArrow(rest, 1, 0.2);
    EXPECT_NE(banner().find("inside"), std::string::npos);
    EXPECT_EQ(document->undoStack().count(), 0);

    settle();
    dragArrow(rest, 0, -0.05);
    settle();
    const Vec3 moved = body().framePose(viewport().chosenFrame(*viewport().shown()).value().frame).translation();
    EXPECT_NEAR(moved.x(), rest.x() - 0.05, 0.02);
    EXPECT_LT((body().worldPoint(onFront(0.6)) - onFront(0.6)).norm(), 1e-6);

    choose("pinFrame");
    EXPECT_TRUE(framePinned(spec().design, moved));
    EXPECT_EQ(document->undoStack().count(), 2);
}

TEST_F(Tools, PoseHandlesStayAndThePoseIsExported) {
    openBeam();
    faceTheBeam();
    key(Qt::Key_P);
    const std::array<Vec3, 2> rests{onFront(0.58), onFront(0.3)};
    const std::array<Vec3, 2> targets{Vec3(0.56, 0.45, 0.05), Vec3(0.3, 0.34, 0.05)};
    const auto held = [&](int index) {
        return (pixelOfRest(rests[index]) - pixelOf(targets[index])).manhattanLength() <= 3;
    };
    for (int index = 0; index < 2; ++index) {
        drag(pixelOfRest(rests[index]), pixelOf(targets[index]));
        settle();
        for (int earlier = 0; earlier <= index; ++earlier) {
            ASSERT_TRUE(held(earlier)) << body().worldPoint(rests[earlier]).transpose() << banner();
        }
    }
    EXPECT_EQ(document->snapshot()->mode, Mode::Static);
    EXPECT_EQ(count(document->snapshot()->handles), 2);

    answerFileDialog(folder / "pose.obj", [&] { choose("exportPose"); });
    ASSERT_TRUE(waitFor([&] { return !banner().empty(); }));
    EXPECT_NEAR(readMesh(folder / "pose.obj").surface->mesh.bounds().max().y(), body().bounds().max().y(), 0.005);
    EXPECT_GT(body().bounds().max().y(), 0.48);

    key(Qt::Key_G);
    playFor(0.1);
    EXPECT_EQ(document->snapshot()->mode, Mode::Dynamic);
    EXPECT_FALSE(held(0));
    key(Qt::Key_P);
    EXPECT_TRUE(waitFor([&] { return document->snapshot()->mode == Mode::Static && held(0) && held(1); }));
    choose("clearHandles");
    EXPECT_TRUE(waitFor([&] { return (body().worldPoint(rests[0]) - rests[0]).norm() < 0.002; }));
}

TEST_F(Tools, TheGizmoPlacesABodyInOneUndoStepForEachDrag) {
    openBeam();
    faceTheBeam();
    key(Qt::Key_M);
    settle();
    dragArrow({0.3, 0.35, 0}, 1, 0.1);
    settle();
    const Vec3 centre = body().centreOfMass();
    EXPECT_LT((centre - Vec3(0.3, 0.45, 0)).norm(), 0.004);

    dragRing(centre, 0.5);
    settle();
    EXPECT_LT((body().centreOfMass() - centre).norm(), 1e-6);
    EXPECT_NEAR((body().worldPoint(onFront(0.6)) - body().worldPoint(onFront(0))).y(), 0.6 * std::sin(0.5), 0.015);

    EXPECT_EQ(document->undoStack().count(), 2);
    choose("undo");
    choose("undo");
    EXPECT_EQ(spec().placement, Placement{});
}

TEST_F(Tools, AColliderIsPickedAndPlaced) {
    openBeam("{}", withBall);
    faceTheBeam();
    key(Qt::Key_M);
    click(pixelOf({0.5, 0.5, 0}));
    settle();
    EXPECT_EQ(document->selection(), (Selection{Selection::Kind::Collider, 0}));
    EXPECT_EQ(document->undoStack().count(), 0);
    dragArrow({0.5, 0.5, 0}, 0, -0.2);
    settle();
    EXPECT_LT((document->snapshot()->colliders.at(0).translation() - Vec3(-0.2, 0, 0)).norm(), 0.004);
}

TEST_F(Tools, ADraggedColliderPushesTheBody) {
    openBeam("{}", withBall);
    faceTheBeam();
    key(Qt::Key_K);
    const QPoint ball = pixelOf({0.5, 0.5, 0.06});
    press(ball);
    for (int step = 1; step <= 5; ++step) {
        moveTo(pixelOf({0.5, 0.5 - 0.02 * step, 0.06}));
        playFor(0.05);
    }
    release(pixelOf({0.5, 0.4, 0.06}));
    playFor(0.1);
    EXPECT_LT(body().worldPoint({0.5, 0.4, 0}).y(), 0.36);
    EXPECT_EQ(document->undoStack().count(), 1);
}

TEST_F(Tools, APokeDentsTheBodyAndLeavesTheSceneAsItWas) {
    openBeam();
    faceTheBeam();
    const Scene before = *document->scene();
    key(Qt::Key_K);
    press(pixelOfRest(onFront(0.5)));
    EXPECT_TRUE(waitFor([&] { return body().worldPoint(onFront(0.5)).z() < 0.02; }));
    release(pixelOf(onFront(0.5)));
    EXPECT_TRUE(waitFor([&] { return *document->scene() == before; }));
    EXPECT_EQ(document->undoStack().count(), 0);
}

TEST_F(Tools, ProbesArePlacedMovedAndDeleted) {
    openBeam();
    key(Qt::Key_R);
    settle();
    faceTheBeam();
    click(pixelOfRest(onFront(0.5)));
    click(pixelOfRest(onFront(0.2)));
    settle();
    ASSERT_EQ(count(spec().probes), 2);
    EXPECT_NE(spec().probes[0].name, spec().probes[1].name);

    drag(pixelOfRest(onFront(0.5)), pixelOfRest(onFront(0.4)));
    settle();
    EXPECT_LT((spec().probes[0].at - onFront(0.4)).norm(), 0.005);
    key(Qt::Key_Delete);
    ASSERT_EQ(count(spec().probes), 1);
    EXPECT_LT((spec().probes[0].at - onFront(0.2)).norm(), 0.005);
    EXPECT_EQ(document->undoStack().count(), 4);
}

// Keys also fall in the middle of drags, where a tool is swapped, or its subject undone, under the mouse.
TEST_F(Tools, WhateverIsDoneAtRandomCanBeUndone) {
    openBeam("{}", withBall);
    faceTheBeam();
    const Scene before = *document->scene();
    constexpr std::array keys{Qt::Key_G,     Qt::Key_K,      Qt::Key_B,      Qt::Key_N,    Qt::Key_P,  Qt::Key_M,
                              Qt::Key_R,     Qt::Key_C,      Qt::Key_S,      Qt::Key_H,    Qt::Key_E,  Qt::Key_X,
                              Qt::Key_Space, Qt::Key_Delete, Qt::Key_Escape, Qt::Key_Home, Qt::Key_F5, Qt::Key_PageDown,
                              Qt::Key_Z,     Qt::Key_J,      Qt::Key_U};
    std::mt19937 random(7);
    const auto anyKey = [&] {
        const Qt::Key chosen = keys[random() % keys.size()];
        key(chosen, chosen == Qt::Key_Z ? Qt::ControlModifier : Qt::NoModifier);
    };
    const auto within = [&](int reach) { return static_cast<int>(random() % (2 * reach + 1)) - reach; };
    for (int round = 0; round < 60; ++round) {
        anyKey();
        viewport().setCamera({.target = body().centreOfMass(), .distance = 1.4, .yaw = 0, .pitch = 0});
        const QPoint from = viewport().rect().center() + QPoint{within(150), within(40)};
        const QPoint to = from + QPoint{within(30), within(30)};
        press(from);
        moveTo(to);
        if (random() % 3 == 0) anyKey();
        moveTo((from + to) / 2);
        release(to);
    }
    EXPECT_GT(document->undoStack().index(), 5);
    while (document->undoStack().canUndo()) choose("undo");
    EXPECT_TRUE(waitFor([&] { return *document->scene() == before; }));
}

TEST_F(Tools, WorkSurvivesSavingAndItsTakeReplaysExactly) {
    openBeam();
    faceTheBeam();
    key(Qt::Key_B);
    drag(pixelOfRest(onFront(0.1)), pixelOfRest(onFront(0.25)));
    settle();
    key(Qt::Key_G);
    press(pixelOfRest(onFront(0.55)));
    moveTo(pixelOf({0.55, 0.45, 0.05}));
    playFor(0.3);
    release(pixelOf({0.55, 0.45, 0.05}));
    playFor(0.1);
    key(Qt::Key_N);
    click(pixelOfRest({0.4, 0.39, 0.05}));
    settle();
    playFor(0.1);
    const BodyDesign design = spec().design;
    ASSERT_EQ(count(design.strokes) + count(design.localFrames), 2);
    const Snapshot end = *document->snapshot();

    answerFileDialog(folder / "work.json", [&] { choose("saveAs"); });
    ASSERT_TRUE(waitFor([&] { return !document->saving(); }));
    EXPECT_FALSE(document->modified());
    relaunch();
    open(folder / "work.json");
    EXPECT_EQ(spec().design, design);

    choose("replay");
    ASSERT_TRUE(waitFor([&] { return document->snapshot()->step == end.step; }));
    settle();
    ASSERT_EQ(body().position.cols(), end.bodies[0].position.cols());
    EXPECT_EQ(body().position, end.bodies[0].position);
}

}  // namespace
}  // namespace supple
