#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>
#include <QAbstractButton>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QProcess>
#include <QPushButton>
#include <QUrl>
#include <thread>

#include "assets/samples.hpp"
#include "ui/document/paths.hpp"
#include "ui/window/cards.hpp"
#include "window_test.hpp"

namespace supple {
namespace {

const Vec3 nearTip(0.55, 0.35, 0.05);

/// A grey slab with a small magenta square just in front of it, centred on (0.3, 0.3, 0.101).
constexpr std::string_view markedSlab = R"(ply
format ascii 1.0
element vertex 12
property float x
property float y
property float z
property uchar red
property uchar green
property uchar blue
element face 7
property list uchar int vertex_indices
end_header
0 0 0 90 90 90
0.4 0 0 90 90 90
0.4 0.4 0 90 90 90
0 0.4 0 90 90 90
0 0 0.1 90 90 90
0.4 0 0.1 90 90 90
0.4 0.4 0.1 90 90 90
0 0.4 0.1 90 90 90
0.29 0.29 0.101 255 0 255
0.31 0.29 0.101 255 0 255
0.31 0.31 0.101 255 0 255
0.29 0.31 0.101 255 0 255
4 3 2 1 0
4 4 5 6 7
4 0 1 5 4
4 1 2 6 5
4 2 3 7 6
4 3 0 4 7
4 8 9 10 11
)";

/// The middle of the magenta pixels, in device pixels.
std::optional<QPointF> findMark(const QImage& image) {
    QPointF sum;
    int found = 0;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const QRgb colour = image.pixel(x, y);
            if (std::min(qRed(colour), qBlue(colour)) < qGreen(colour) + 60) continue;
            sum += QPointF(x + 0.5, y + 0.5);
            ++found;
        }
    }
    return found > 20 ? std::optional(sum / found) : std::nullopt;
}

int framesInVideo(const std::filesystem::path& file) {
    QProcess probe;
    probe.start("ffprobe", {"-v", "error", "-count_frames", "-show_entries", "stream=nb_read_frames", "-of", "csv=p=0",
                            toText(file)});
    return probe.waitForFinished(60'000) ? probe.readAllStandardOutput().trimmed().toInt() : -1;
}

using AnyScale = WindowTest;
using Window = WindowTest;

// The mark is found in the screen's own pixels, so a scale that drawing and picking disagree on cannot hide.
TEST_F(AnyScale, DraggingPullsExactlyThePointThatWasUnderTheMouse) {
    ASSERT_DOUBLE_EQ(window->devicePixelRatioF(), qEnvironmentVariable("QT_SCALE_FACTOR", "1").toDouble());
    folder.write("slab.ply", markedSlab);
    openBeam(R"({"shape": {"box": null, "mesh": "slab.ply"}, "pins": null})", R"({"colliders": []})");
    std::optional<QPointF> mark;
    ASSERT_TRUE(waitFor([&] { return (mark = findMark(screenshot())).has_value(); }));
    const QImage before = screenshot();

    const QPoint from = (*mark / window->devicePixelRatioF()).toPoint();
    press(from);
    ASSERT_TRUE(waitFor([&] { return !document->snapshot()->handles.empty(); }));
    const Vec3 held = body().model->grid().restPosition(document->snapshot()->handles.front().point);
    EXPECT_LT((held - Vec3(0.3, 0.3, 0.101)).norm(), 2 * viewport().sight().pixelSize(held));

    const QPoint to = from + QPoint(90, -40);
    moveTo(to);
    EXPECT_TRUE(waitFor([&] { return (pixelOfRest(held) - to).manhattanLength() <= 2; }));
    EXPECT_TRUE(waitFor([&] { return changedPixels(before, screenshot()) > 3000; }));
    release(to);
    EXPECT_TRUE(waitFor([&] { return document->snapshot()->handles.empty(); }));
}

TEST_F(Window, ReleasingThrows) {
    openBeam(R"({"pins": null})", R"({"colliders": []})");
    const QPoint from = pixelOfRest({0.3, 0.35, 0.05});
    press(from);
    // Single steps let go while it is still on its way, however slow the machine is.
    document->simulator().pause();
    moveTo(from + QPoint(0, -150));
    for (int step = 0; step < 4; ++step) {
        choose("step");
        settle();
    }
    release(from + QPoint(0, -150));
    settle();
    const double height = body().centreOfMass().y();
    playFor(0.5);
    EXPECT_TRUE(document->snapshot()->handles.empty());
    EXPECT_GT(body().centreOfMass().y(), height + 0.1);
}

TEST_F(Window, ThePullBarChangesTheRunningBodyWithoutANewModel) {
    openBeam();
    const auto model = body().model;
    const auto fields = find<QWidget>("pullToolOptions").findChildren<QLineEdit*>();
    const auto type = [&](int field, const char* text) {
        fields.at(field)->setFocus();
        fields.at(field)->selectAll();
        QTest::keyClicks(fields.at(field), text);
        QTest::keyClick(fields.at(field), Qt::Key_Return);
    };
    type(0, "20 MPa");
    type(1, "30 ms");
    type(2, "5");
    playFor(1);
    // Euler and Bernoulli's beam sags by 3ρgL⁴ / (2Eh²).
    const double sag = 1.5 * 1000 * 5 * std::pow(0.6, 4) / (2e7 * 0.1 * 0.1);
    EXPECT_NEAR(0.35 - body().worldPoint({0.6, 0.35, 0}).y(), sag, 0.2 * sag);
    EXPECT_EQ(body().model, model);

    QTest::mouseClick(find<QWidget>("pullToolOptions").findChild<QAbstractButton*>("autoFrames"), Qt::LeftButton, {},
                      {6, 8});
    EXPECT_TRUE(document->scene()->environment.autoFrames);
}

TEST_F(Window, TheBackgroundMovesTheCameraAndLeavesTheBodyAlone) {
    openBeam();
    const Camera framed = viewport().sight().camera;
    drag({20, 20}, {120, 40});
    const Camera orbited = viewport().sight().camera;
    EXPECT_NE(orbited.yaw, framed.yaw);
    EXPECT_EQ(orbited.target, framed.target);

    const QPoint centre = pixelOf(orbited.target);
    drag(centre, centre + QPoint(60, 30), Qt::MiddleButton);
    EXPECT_LE((pixelOf(orbited.target) - centre - QPoint(60, 30)).manhattanLength(), 1);

    const QPoint tip = pixelOfRest(nearTip);
    QWheelEvent wheel(tip, viewport().mapToGlobal(tip), {}, {0, 360}, {}, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(&viewport(), &wheel);
    EXPECT_LT(viewport().sight().camera.distance, 0.8 * framed.distance);
    EXPECT_LE((pixelOfRest(nearTip) - tip).manhattanLength(), 2);

    key(Qt::Key_F);
    EXPECT_TRUE(viewport().rect().contains(pixelOfRest({0, 0.3, 0})));
    EXPECT_TRUE(viewport().rect().contains(pixelOfRest({0.6, 0.4, 0})));
    EXPECT_EQ(document->snapshot()->step, 0);
}

TEST_F(Window, NothingIsDrawnWhileNothingChanges) {
    openBeam();
    auto& rate = find<QLabel>("frameRate");
    ASSERT_TRUE(waitFor([&] { return rate.text() != "– fps" && !rate.text().isEmpty(); }));
    ASSERT_TRUE(waitFor([&] { return rate.text() == "– fps"; }));
    const int drawn = viewport().picturesDrawn();
    moveTo({10, 10});
    moveTo(pixelOfRest(nearTip));
    EXPECT_EQ(viewport().picturesDrawn(), drawn);
    EXPECT_EQ(find<QLabel>("unknowns").text(), QString("%1 unknowns").arg(body().model->unknowns));
}

TEST_F(Window, EveryViewAndOverlayChangesThePicture) {
    openBeam(R"({"probes": {"tip": [0.6, 0.4, 0.05]}, "material": {"young": 2e4}})", R"({"gravity": [0, -9.81, 0]})");
    playFor(1.5);
    key(Qt::Key_F);
    for (const Qt::Key shortcut : {Qt::Key_2, Qt::Key_3, Qt::Key_PageDown, Qt::Key_4, Qt::Key_5, Qt::Key_1, Qt::Key_6,
                                   Qt::Key_8, Qt::Key_9, Qt::Key_0, Qt::Key_7, Qt::Key_C}) {
        const QImage before = viewport().grabFramebuffer();
        key(shortcut);
        EXPECT_GT(changedPixels(before, viewport().grabFramebuffer()), 10)
            << QKeySequence(shortcut).toString().toStdString();
    }
}

TEST_F(Window, WithNoFileASampleMovesAboveTheGallery) {
    document->setAutoPlay(true);
    window->start({});
    ASSERT_TRUE(waitFor([&] { return document->snapshot()->time > 0.05; }));
    EXPECT_TRUE(find<QWidget>("gallery").isVisible());
    const std::vector<Sample> all = samples();
    EXPECT_EQ(document->origin().source, all.at(0).scene);

    QTest::mouseClick(&find<QAbstractButton>("sample-" + QString::fromStdString(all.at(1).name)), Qt::LeftButton);
    EXPECT_TRUE(waitFor([&] { return document->origin().source == all.at(1).scene; }));
    EXPECT_TRUE(document->origin().file.empty());

    open(writeBeam());
    EXPECT_FALSE(find<QWidget>("gallery").isVisible());
}

TEST_F(Window, OpensByArgumentByDropAndByMenu) {
    window->start(writeBeam());
    ASSERT_TRUE(waitFor([&] { return document->scene()->find("beam") == 0; }));

    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(toText(folder.write("dropped é.ply", markedSlab)))});
    QDragEnterEvent enter({300, 300}, Qt::CopyAction | Qt::MoveAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(window->windowHandle(), &enter);
    QDropEvent drop({300, 300}, Qt::CopyAction | Qt::MoveAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(window->windowHandle(), &drop);
    ASSERT_TRUE(waitFor([&] { return document->origin().title == "dropped é"; }));

    answerFileDialog(folder / "beam.json", [&] { key(Qt::Key_O, Qt::ControlModifier); });
    EXPECT_TRUE(waitFor([&] { return document->origin().title == "beam"; }));
}

TEST_F(Window, LoadingShowsProgressAndCanBeCancelled) {
    openBeam();
    document->simulator().load([](const Progress& progress) -> Scene {
        while (true) {
            progress.report("reading", 0.4);
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
    });
    auto& card = find<QFrame>("loading");
    ASSERT_TRUE(waitFor([&] { return card.isVisible(); }));
    QTest::mouseClick(card.findChild<QPushButton*>(), Qt::LeftButton);
    EXPECT_TRUE(waitFor([&] { return !card.isVisible(); }));
    EXPECT_EQ(spec().name, "beam");
    EXPECT_EQ(banner(), "");
}

TEST_F(Window, ABadFileIsNamedAndTheOpenSceneStays) {
    openBeam();
    document->open(folder.write("<b>broken.json", "{\"supple\": 1,"));
    ASSERT_TRUE(waitFor([&] { return !banner().empty(); }));
    EXPECT_NE(banner().find("<b>broken.json"), std::string::npos) << banner();
    EXPECT_EQ(spec().name, "beam");
}

TEST_F(Window, AFailedStepSaysWhyUntilTheReset) {
    openBeam();
    // Nothing finite can come of this, and no file or field would accept it.
    document->edit("Break", [](Scene& scene) { scene.environment.gravity.y() = -1e300; });
    key(Qt::Key_Space);
    const auto& failure = static_cast<const Banner&>(find<QFrame>("failureBanner"));
    ASSERT_TRUE(waitFor([&] { return failure.isVisible() || !banner().empty(); }));
    ASSERT_TRUE(failure.isVisible()) << banner();
    EXPECT_FALSE(document->status().playing);
    EXPECT_TRUE(failure.text().contains(QString::fromStdString(document->status().failure)));

    choose("undo");
    QTest::mouseClick(failure.findChild<QPushButton*>(), Qt::LeftButton);
    EXPECT_TRUE(waitFor([&] { return !failure.isVisible(); }));
}

TEST_F(Window, ARecordingHasAFrameForEveryStepEvenWhileTheWindowIsStalled) {
    openBeam();
    double filmed = 0;
    QObject::connect(document.get(), &Document::snapshotPublished, window.get(),
                     [&](const std::shared_ptr<const Snapshot>& snapshot) { filmed = snapshot->time; });
    answerFileDialog(folder / "take.mp4", [&] { choose("record"); });
    const QPoint tip = pixelOfRest(nearTip);
    press(tip);
    moveTo(tip + QPoint(0, -60));
    // No event is handled, and so nothing is drawn, for a third of a second of simulation.
    const double until = document->snapshot()->time + 0.3;
    while (document->snapshot()->time < until && document->simulator().status().playing) std::this_thread::yield();
    document->simulator().pause();
    release(tip + QPoint(0, -60));
    settle();
    choose("record");
    ASSERT_TRUE(waitFor([&] { return !banner().empty(); }));
    ASSERT_GE(filmed, 0.3);
    EXPECT_NEAR(framesInVideo(folder / "take.mp4"), 60 * filmed, 1.01) << banner();
}

TEST_F(Window, ClosingFinishesTheRecordingFirst) {
    openBeam();
    answerFileDialog(folder / "take.gif", [&] { choose("record"); });
    playFor(0.2);
    window->close();
    ASSERT_TRUE(waitFor([&] { return !window->isVisible(); })) << banner();
    EXPECT_GE(framesInVideo(folder / "take.gif"), 5);
}

TEST_F(Window, ARecordingInAnUnknownFormatIsRefused) {
    openBeam();
    answerFileDialog(folder / "take.txt", [&] { choose("record"); });
    EXPECT_NE(banner().find("take.txt"), std::string::npos) << banner();
    EXPECT_FALSE(find<QAction>("record").isChecked());
}

TEST_F(Window, ASavedPictureIsWhatTheViewportShows) {
    openBeam();
    const QImage shown = viewport().grabFramebuffer();
    answerFileDialog(folder / "still.png", [&] { choose("savePicture"); });
    ASSERT_TRUE(waitFor([&] { return !banner().empty(); }));
    const QImage saved(toText(folder / "still.png"));
    ASSERT_EQ(saved.size(), shown.size()) << banner();
    EXPECT_LT(changedPixels(shown, saved), 50);
}

TEST_F(Window, TheLayoutIsRemembered) {
    find<QDockWidget>("plotDock").toggleViewAction()->trigger();
    key(Qt::Key_B);
    ASSERT_TRUE(window->close());
    relaunch();
    EXPECT_TRUE(find<QDockWidget>("plotDock").isVisible());
    EXPECT_TRUE(find<QWidget>("pullToolOptions").isVisible());
    EXPECT_FALSE(find<QWidget>("paintToolOptions").isVisible());
    choose("resetLayout");
    EXPECT_FALSE(find<QDockWidget>("plotDock").isVisible());
}

TEST_F(Window, NoTwoActionsShareAShortcut) {
    QMap<QString, QString> owners;
    for (const QAction* action : window->findChildren<QAction*>()) {
        if (action->text().isEmpty()) continue;
        for (const QKeySequence& shortcut : action->shortcuts()) {
            EXPECT_EQ(owners.value(shortcut.toString()).toStdString(), "") << action->text().toStdString();
            owners[shortcut.toString()] = action->text();
        }
    }
    EXPECT_GT(owners.size(), 30);
}

}  // namespace
}  // namespace supple
