#include <QDirIterator>
#include <QMenu>
#include <QProcess>
#include <QUndoStack>

#include "core/format/scene_file.hpp"
#include "core/io/text.hpp"
#include "studio_test.hpp"
#include "tests/support/test_data.hpp"
#include "ui/document/file_actions.hpp"
#include "ui/document/paths.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

using Saving = StudioTest;

constexpr auto childVariable = "SUPPLE_TEST_CHILD_FOLDER";

Scene blockScene() {
    BodySpec block{.design = {.shape = {Box{Vec3::Zero(), Vec3::Constant(0.1)}}}};
    block.design.model = {.quality = Quality::Draft, .frameCount = 2, .resolution = 4};
    return {.bodies = {block}};
}

bool opensPaused(Document& document, const std::function<void()>& open) {
    const int loads = document.status().loads;
    document.setAutoPlay(false);
    open();
    return waitFor([&] { return !document.status().loading; }) && document.status().loads != loads;
}

void setGravity(Document& document, double gravity) {
    document.edit("Gravity", [=](Scene& scene) { scene.environment.gravity.y() = gravity; });
}

/// The present test again, in a process to be killed, which finds `folder` in `childVariable`.
class Child : public QProcess {
public:
    explicit Child(const ScratchFolder& folder) {
        const testing::TestInfo& test = *testing::UnitTest::GetInstance()->current_test_info();
        QProcessEnvironment variables = QProcessEnvironment::systemEnvironment();
        variables.insert(childVariable, toText(folder.path()));
        variables.insert("TMPDIR", toText(folder.path()));
        setProcessEnvironment(variables);
        start(QCoreApplication::applicationFilePath(),
              {QString("--gtest_filter=%1.%2").arg(test.test_suite_name(), test.name())});
    }
    ~Child() override { crash(); }

    void crash() {
        kill();
        waitForFinished();
    }
};

TEST_F(Saving, WithAssetsCopiesTheMeshAndLaterSavesKeepToTheCopy) {
    const auto mesh = folder.write("downloads/wedge.obj", readBytes(testData("wedge.obj")));
    ASSERT_TRUE(opensPaused(*document, [&] { document->open(mesh); }));
    answerFileDialog(folder / "work", [&] { choose("saveWithAssets"); });
    setGravity(*document, -2);
    choose("save");
    ASSERT_TRUE(waitFor([&] { return !document->saving(); }));
    const Scene saved = openScene(folder / "work.json");
    EXPECT_EQ(saved.environment.gravity.y(), -2);
    EXPECT_EQ(filesOf(saved), std::set{folder / "work_assets/wedge/wedge.obj"});
}

TEST_F(Saving, SaveAndReopenKeepPaintAndTheTake) {
    const auto sample = writeBeam("{}", R"({"gravity": [0, -2, 0]})");
    ASSERT_TRUE(opensPaused(*document, [&] { find<FileActions>().openSample(sample, "Sample"); }));
    playFor(0.1);
    const Vec3 dab(0.3, 0.4, 0);
    document->edit("Paint", [&](Scene& scene) {
        scene.bodies[0].design.strokes.push_back({.value = 5e6, .dabs = {{dab, dab, 0.1}}});
    });
    settle();
    document->submit(Grab{.body = "beam", .at = {0.6, 0.35, 0}});
    document->submit(Drag{.to = {0.5, 0.6, 0}});
    playFor(0.3);
    const Scene edited = *document->scene();
    const auto last = document->snapshot();
    EXPECT_TRUE(window->isWindowModified());

    answerFileDialog(folder / "my work", [&] { choose("save"); });
    ASSERT_TRUE(waitFor([&] { return !document->saving(); }));
    EXPECT_FALSE(window->isWindowModified());
    EXPECT_TRUE(window->windowTitle().startsWith("my work"));

    relaunch();
    QMenu& recent = find<QMenu>("recent");
    emit recent.aboutToShow();
    ASSERT_TRUE(opensPaused(*document, [&] { recent.actions().front()->trigger(); }));
    EXPECT_EQ(document->origin().file, folder / "my work.json");
    EXPECT_EQ(*document->scene(), edited);
    settle();
    choose("replay");
    ASSERT_TRUE(waitFor([&] { return document->snapshot()->step == last->step; }));
    EXPECT_EQ(body().position, last->bodies[0].position);
}

TEST_F(Saving, ClosingOrOpeningAsksAboutUnsavedWork) {
    openBeam();
    playFor(0.1);
    auto& files = find<FileActions>();
    EXPECT_EQ(answerQuestion(QMessageBox::Cancel, [&] { files.confirmDiscard(); }), "");

    startTyping(entry(field("Material", "Friction")), "0.8");
    EXPECT_NE(answerQuestion(QMessageBox::Cancel, [&] { EXPECT_FALSE(window->close()); }), "");
    EXPECT_NE(answerQuestion(QMessageBox::Cancel, [&] { EXPECT_FALSE(files.open(folder / "beam.json")); }), "");
    EXPECT_NE(answerQuestion(QMessageBox::Discard, [&] { EXPECT_TRUE(files.confirmDiscard()); }), "");
    EXPECT_EQ(openScene(folder / "beam.json").bodies[0].settings.friction, 0.5);

    answerQuestion(QMessageBox::Save, [&] { EXPECT_TRUE(window->close()); });
    EXPECT_EQ(openScene(folder / "beam.json").bodies[0].settings.friction, 0.8);
}

TEST_F(Saving, AFailedSaveKeepsTheWindowOpenAndSaysWhy) {
    fs::create_directory(folder / "drive");
    fs::rename(writeBeam(), folder / "drive/beam.json");
    open(folder / "drive/beam.json");
    setGravity(*document, -1);
    fs::remove_all(folder / "drive");
    answerQuestion(QMessageBox::Save, [&] { EXPECT_FALSE(window->close()); });
    EXPECT_NE(banner().find("beam.json"), std::string::npos);
    EXPECT_TRUE(window->isWindowModified());
}

TEST_F(Saving, AFailedOrCancelledLoadLeavesTheSceneUntouched) {
    openBeam();
    setGravity(*document, -1);
    const Scene before = *document->scene();
    EXPECT_FALSE(opensPaused(*document, [&] { document->open(folder.write("broken.json", "{\"supple\": ")); }));
    EXPECT_NE(banner().find("broken.json"), std::string::npos);

    // The question about the mesh holds the load up until it has been cancelled.
    const auto lost = folder.write("lost.json", R"({"supple": 1, "bodies": [{"shape": {"mesh": "gone.obj"}}]})");
    document->setMeshFinder([&](const fs::path& /*missing*/) {
        document->cancel();
        return std::nullopt;
    });
    EXPECT_FALSE(opensPaused(*document, [&] { document->open(lost); }));
    EXPECT_EQ(*document->scene(), before);
    EXPECT_EQ(document->origin().file, folder / "beam.json");
    EXPECT_TRUE(document->undoStack().canUndo());
}

TEST_F(Saving, TheUserIsAskedToFindAMovedMesh) {
    const auto mesh = folder.write("moved/wedge.obj", wedgeMesh);
    const auto scene = writeBeam(R"({"shape": {"box": null, "mesh": "wedge.obj"}, "pins": null})");
    std::string question;
    answerFileDialog(mesh, [&] {
        question = answerQuestion(QMessageBox::Open,
                                  [&] { EXPECT_TRUE(opensPaused(*document, [&] { document->open(scene); })); });
    });
    EXPECT_NE(question.find("wedge.obj"), std::string::npos);
    EXPECT_TRUE(window->isWindowModified());
    choose("save");
    ASSERT_TRUE(waitFor([&] { return !document->saving(); }));
    EXPECT_EQ(std::get<MeshShape>(openScene(scene).bodies[0].design.shape.form).path, mesh);
}

/// Keeps recovery files in a folder of the test's choice.
class DataHome {
public:
    explicit DataHome(const fs::path& folder) : folder_(toText(folder / "data")) {
        qputenv("XDG_DATA_HOME", QFile::encodeName(folder_));
    }
    ~DataHome() { qputenv("XDG_DATA_HOME", before_); }

    [[nodiscard]] bool holdsWork() const {
        return QDirIterator(folder_, {"scene.json"}, QDir::Files, QDirIterator::Subdirectories).hasNext();
    }

private:
    QString folder_;
    QByteArray before_ = qgetenv("XDG_DATA_HOME");
};

/// A document with its file actions, and none of the drawing.
struct Editor {
    Document document;
    QWidget window;
    FileActions files{document, &window};

    std::string offerRecovery(QMessageBox::StandardButton answer) {
        return answerQuestion(answer, [this] { files.offerRecovery(); });
    }
};

TEST(Crash, UnsavedWorkIsOfferedBackOnceItsWindowIsGone) {
    if (const fs::path shared = toPath(qEnvironmentVariable(childVariable)); !shared.empty()) {
        const DataHome home(shared);
        Editor doomed;
        ASSERT_TRUE(opensPaused(doomed.document, [&] { doomed.document.open(shared / "block.json"); }));
        setGravity(doomed.document, -3);
        ASSERT_TRUE(waitFor([] { return false; }));
    }
    const ScratchFolder folder;
    const DataHome home(folder.path());
    saveScene(blockScene(), folder / "block.json");
    Child child(folder);
    ASSERT_TRUE(waitFor([&] { return home.holdsWork(); }));
    EXPECT_EQ(Editor().offerRecovery(QMessageBox::Discard), "");
    child.crash();
    EXPECT_NE(Editor().offerRecovery(QMessageBox::Cancel), "");

    Editor next;
    ASSERT_TRUE(opensPaused(next.document, [&] { next.offerRecovery(QMessageBox::Open); }));
    EXPECT_EQ(next.document.scene()->environment.gravity.y(), -3);
    EXPECT_EQ(next.document.origin().file, folder / "block.json");
    EXPECT_TRUE(next.document.modified());
    EXPECT_TRUE(home.holdsWork());
    EXPECT_EQ(openScene(folder / "block.json"), blockScene());

    next.files.action("save")->trigger();
    EXPECT_TRUE(waitFor([&] { return !home.holdsWork(); }));
    EXPECT_EQ(openScene(folder / "block.json").environment.gravity.y(), -3);
}

TEST(Crash, AnOrderlyExitLeavesNothingToRecover) {
    const ScratchFolder folder;
    const DataHome home(folder.path());
    {
        Editor editor;
        ASSERT_TRUE(opensPaused(editor.document, [&] { editor.document.open(blockScene(), "block"); }));
        setGravity(editor.document, -3);
        ASSERT_TRUE(waitFor([&] { return home.holdsWork(); }));
    }
    EXPECT_FALSE(home.holdsWork());
}

TEST(Crash, AKillDuringASaveLeavesTheOldFileOrTheNewOne) {
    if (const fs::path shared = toPath(qEnvironmentVariable(childVariable)); !shared.empty()) {
        Document document;
        ASSERT_TRUE(opensPaused(document, [&] { document.open(shared / "work/block.json"); }));
        setGravity(document, -3);
        ASSERT_TRUE(waitFor([&] {
            if (!document.saving()) document.save(document.origin().file);
            return false;
        }));
    }
    Scene old = blockScene();
    for (int index = 0; index < 5000; ++index) old.events.push_back({100.0 + index, Release{}});
    for (int round = 0; round < 3; ++round) {
        const ScratchFolder folder;
        const fs::path file = folder.write("work/block.json", "");
        saveScene(old, file);
        Child child(folder);
        // A second file in the folder is the save being written.
        while (std::distance(fs::directory_iterator(folder / "work"), {}) < 2) {
            ASSERT_FALSE(child.waitForFinished(0));
        }
        child.crash();
        const Scene found = openScene(file);
        EXPECT_EQ(found.events, old.events);
        EXPECT_TRUE(found.environment.gravity.y() == -3 || found == old);
    }
}

}  // namespace
}  // namespace supple
