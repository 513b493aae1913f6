#include <QDialog>
#include <QLabel>

#include "studio_test.hpp"
#include "ui/document/paths.hpp"
#include "ui/timeline/track.hpp"

namespace supple {
namespace {

class Takes : public StudioTest {
protected:
    /// Two seconds of the beam falling and swinging, made stiffer half way.
    void SetUp() override {
        StudioTest::SetUp();
        openBeam(R"({"material": {"young": 1e6}})", R"({"gravity": [0, -9.81, 0]})");
        playUntil(1);
        middle = body().position;
        type("Material", "Stiffness", "4 MPa");
        playUntil(2);
    }

    void playUntil(double time) {
        document->simulator().playUntil(time);
        waitUntilPausedAt(time);
    }

    void waitUntilPausedAt(double time) {
        ASSERT_TRUE(waitFor([&] {
            const SimulatorStatus& status = document->status();
            return !status.playing && status.idle && std::abs(status.time - time) < 0.02;
        })) << document->status().time;
    }

    [[nodiscard]] Track& track() const { return find<Track>(); }
    [[nodiscard]] QPoint onLane(double time) const { return {qRound(track().xOf(time)), track().height() / 2}; }
    [[nodiscard]] QPoint onBar(double time) const { return {qRound(track().xOf(time)), track().height() - 4}; }

    /// Opens the dialog, and sets a small size and rate.
    void prepareRender(const QString& rate) {
        choose("render");
        ASSERT_TRUE(waitFor([&] { return find<QDialog>("renderDialog").isActiveWindow(); }));
        type(find<QLineEdit>("width"), "160");
        type(find<QLineEdit>("height"), "90");
        type(find<QLineEdit>("rate"), rate);
    }

    void startRender(const std::filesystem::path& path) {
        answerFileDialog(path, [&] { QTest::mouseClick(&find<QPushButton>("renderStart"), Qt::LeftButton); });
    }

    [[nodiscard]] bool renderEnded() const {
        return waitFor([&] { return find<QPushButton>("renderStart").isEnabled(); });
    }

    void prepareExport(const QString& format) {
        choose("exportMotion");
        ASSERT_TRUE(waitFor([&] { return find<QDialog>("exportDialog").isActiveWindow(); }));
        pick(find<QComboBox>("exportFormat"), format);
    }

    void startExport(const std::filesystem::path& path) {
        answerFileDialog(path, [&] { QTest::mouseClick(&find<QPushButton>("exportStart"), Qt::LeftButton); });
    }

    /// What the dialog says once the export has ended.
    [[nodiscard]] QString exportOutcome() const {
        EXPECT_TRUE(waitFor([&] { return find<QPushButton>("exportStart").isEnabled(); }));
        return find<QLabel>("exportOutcome").isVisible() ? find<QLabel>("exportOutcome").text() : QString();
    }

    Coefficients middle;
};

TEST_F(Takes, ScrubbingShowsThePastAndKeepsTheTake) {
    const Coefficients last = body().position;
    dragIn(track(), onLane(1.8), onLane(0.5));
    waitUntilPausedAt(0.5);
    document->simulator().seek(1);
    waitUntilPausedAt(1);
    EXPECT_TRUE(body().position.isApprox(middle, 1e-6));
    key(Qt::Key_End);
    waitUntilPausedAt(2);
    EXPECT_TRUE(body().position.isApprox(last, 1e-6));
    EXPECT_NEAR(document->status().takeSeconds, 2, 1e-9);
}

TEST_F(Takes, MarksShowEditsAndDrags) {
    const QPoint tip = pixelOfRest({0.55, 0.35, 0.05});
    press(tip);
    moveTo(tip - QPoint(0, 40));
    playFor(0.2);
    release(tip - QPoint(0, 40));
    playFor(0.1);
    ASSERT_TRUE(waitFor([&] { return count(track().marks()) == 2; }));
    EXPECT_FALSE(track().marks()[0].drag);
    EXPECT_NEAR(track().marks()[0].from, 1, 0.02);
    EXPECT_TRUE(track().marks()[1].drag);
    EXPECT_GE(track().marks()[1].to - track().marks()[1].from, 0.15);

    choose("reset");
    EXPECT_TRUE(waitFor([&] { return track().marks().empty(); }));
}

TEST_F(Takes, ResumeDropsWhatFollowsAndKeepsTheEdits) {
    dragIn(track(), onLane(0.5), onLane(0.5));
    waitUntilPausedAt(0.5);
    choose("resume");
    ASSERT_TRUE(waitFor([&] { return document->status().playing && !document->status().replaying; }));
    key(Qt::Key_Space);
    settle();
    EXPECT_EQ(document->snapshot()->scene->bodies[0].settings.stiffnessScale, 4);
    ASSERT_EQ(count(track().marks()), 1);
    EXPECT_NEAR(track().marks()[0].from, 0.5, 0.04);
}

TEST_F(Takes, AnEditInThePastLosesNoTake) {
    dragIn(track(), onLane(0.5), onLane(0.5));
    waitUntilPausedAt(0.5);
    document->edit("Friction", [](Scene& scene) { scene.bodies[0].settings.friction = 0.9; });
    settle();
    for (const auto& [seconds, friction] : {std::pair(2.0, 0.5), std::pair(0.5, 0.9)}) {
        const int loads = document->status().loads;
        choose("previousTake");
        ASSERT_TRUE(waitFor([&] { return document->status().loads > loads; }));
        EXPECT_NEAR(document->status().takeSeconds, seconds, 0.04);
        EXPECT_EQ(document->scene()->bodies[0].settings.friction, friction);
    }
}

TEST_F(Takes, ReplayStopsAtTheEndOfTheRange) {
    dragIn(track(), onBar(2), onBar(1.5));
    dragIn(track(), onBar(0), onBar(1.2));
    double earliest = 2;
    const QObject listener;
    QObject::connect(document.get(), &Document::snapshotPublished, &listener,
                     [&](const auto& snapshot) { earliest = std::min(earliest, snapshot->time); });
    choose("replay");
    waitUntilPausedAt(1.5);
    EXPECT_NEAR(earliest, 1.2, 0.04);
    EXPECT_NEAR(document->status().takeSeconds, 2, 1e-9);
}

TEST_F(Takes, ARangeRendersAtItsOwnSizeAndRate) {
    prepareRender("10");
    type(find<QLineEdit>("renderFrom"), "0.1 s");
    type(find<QLineEdit>("renderTo"), "0.6 s");
    pick(find<QComboBox>("view"), "Strain");
    pick(find<QComboBox>("camera"), "Fit the whole motion");
    startRender(folder / "shot.png");
    ASSERT_TRUE(renderEnded());

    const QImage first(toText(folder / "shot_0000.png"));
    ASSERT_EQ(first.size(), QSize(160, 90)) << find<QLabel>("renderOutcome").text().toStdString();
    EXPECT_GT(changedPixels(first, QImage(toText(folder / "shot_0002.png"))), 20);
    EXPECT_TRUE(exists(folder / "shot_0004.png"));
    EXPECT_FALSE(exists(folder / "shot_0005.png"));
    EXPECT_NEAR(document->status().time, 2, 1e-9);
}

TEST_F(Takes, ACancelledOrFailedRenderLeavesNothing) {
    const auto files = folder.names();
    prepareRender("240");
    startRender(folder / "film.mp4");
    QTest::mouseClick(find<QDialog>("renderDialog").findChild<QPushButton*>("cancel"), Qt::LeftButton);
    ASSERT_TRUE(renderEnded());
    EXPECT_EQ(folder.names(), files);

    startRender(folder / "film.doc");
    ASSERT_TRUE(renderEnded());
    EXPECT_TRUE(find<QLabel>("renderOutcome").text().contains("film.doc"));
    EXPECT_EQ(folder.names(), files);
}

TEST_F(Takes, ARangeIsExportedAndAMissedToleranceIsTold) {
    prepareExport("Skinned animation (.glb)");
    type(find<QLineEdit>("exportFrom"), "0.5 s");
    type(find<QLineEdit>("exportTo"), "1.5 s");
    startExport(folder / "beam.glb");
    QString outcome = exportOutcome();
    EXPECT_TRUE(outcome.contains("61 frames") && !outcome.contains("tolerance")) << outcome.toStdString();
    EXPECT_TRUE(exists(folder / "beam.glb"));

    type(find<QLineEdit>("joints"), "1");
    startExport(folder / "stiff.glb");
    outcome = exportOutcome();
    EXPECT_TRUE(outcome.contains("allow more joints")) << outcome.toStdString();
    type(find<QLineEdit>("joints"), "128");

    pick(find<QComboBox>("exportFormat"), "OBJ sequence (.obj)");
    EXPECT_FALSE(find<QLineEdit>("joints").isVisible());
    type(find<QLineEdit>("exportRate"), "2");
    startExport(folder / "shot.obj");
    EXPECT_TRUE(exportOutcome().contains("3 frames"));
    EXPECT_TRUE(exists(folder / "shot_0002.obj"));
    EXPECT_NEAR(document->status().time, 2, 1e-9);
}

TEST_F(Takes, ACancelledExportLeavesNothing) {
    const auto files = folder.names();
    prepareExport("ParaView series (.vtu)");
    type(find<QLineEdit>("exportRate"), "240");
    startExport(folder / "grid.vtu");
    QTest::mouseClick(find<QDialog>("exportDialog").findChild<QPushButton*>("cancel"), Qt::LeftButton);
    EXPECT_TRUE(exportOutcome().isEmpty());
    EXPECT_EQ(folder.names(), files);
}

}  // namespace
}  // namespace supple
