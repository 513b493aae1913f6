#include <QUndoStack>

#include "core/format/scene_file.hpp"
#include "core/simulation/fibres.hpp"
#include "studio_test.hpp"
#include "ui/document/scene_edits.hpp"
#include "ui/timeline/track.hpp"

namespace supple {
namespace {

class Machines : public StudioTest {
protected:
    void openFacing(const std::string& body, const std::string& scene) {
        openBeam(body, scene);
        viewport().setCamera({.target = {0.3, 0.35, 0}, .distance = 1.4, .yaw = 0, .pitch = 0});
        settle();
    }

    [[nodiscard]] std::vector<Attachment> attachments() const { return document->scene()->environment.attachments; }
    [[nodiscard]] QWidget& lane() const { return find<QWidget>("keyLane"); }
    [[nodiscard]] QPoint onKeys(double time) const { return {qRound(find<Track>().xOf(time)), lane().height() / 2}; }

    void expectSavedWhole() {
        const std::filesystem::path path = folder.write("saved.json", "");
        saveScene(*document->scene(), path);
        EXPECT_TRUE(openScene(path) == *document->scene());
    }
};

TEST_F(Machines, TheAttachToolJoinsABodyToWhatItIsDraggedOnto) {
    openFacing(R"({"pins": null, "damping": {"mass": 10}, "material": {"young": 1e7}})",
               R"({"gravity": [0, -9.81, 0], "colliders": [{"sphere": {"centre": [0.3, 0.55, 0], "radius": 0.06}}]})");
    key(Qt::Key_J);
    drag(pixelOfRest({0.3, 0.35, 0.05}), pixelOf({0.3, 0.55, 0.06}));
    settle();
    ASSERT_EQ(count(attachments()), 1);
    EXPECT_EQ(attachments()[0].toCollider, document->scene()->environment.colliders[0].name);
    playFor(1);
    EXPECT_NEAR(body().centreOfMass().y(), 0.35, 0.01);
    EXPECT_NEAR(document->snapshot()->fastenings.at(0).load.force.y(), -9.81 * body().model->mass, 1);
    expectSavedWhole();

    document->edit("Remove", [](Scene& scene) { remove(scene, {Selection::Kind::Body, 0}); });
    EXPECT_TRUE(attachments().empty());
    key(Qt::Key_Z, Qt::ControlModifier);
    settle();
    ASSERT_EQ(count(attachments()), 1);

    click(pixelOfRest({0.3, 0.35, 0.05}));
    key(Qt::Key_Delete);
    EXPECT_TRUE(attachments().empty());
    playFor(0.5);
    EXPECT_LT(body().centreOfMass().y(), 0.1);
}

TEST_F(Machines, APaintedMuscleShowsItsFibresAndPullsWithNoRebuild) {
    openFacing(R"({"damping": {"mass": 10}})", "{}");
    key(Qt::Key_U);
    settle();
    const QImage before = screenshot();
    drag(pixelOfRest({0.1, 0.39, 0.05}), pixelOfRest({0.5, 0.39, 0.05}));
    moveTo({5, 5});
    settle();
    ASSERT_EQ(count(spec().design.muscles), 1);
    const auto model = body().model;
    for (const FibreLine& line : fibreLines(body())) EXPECT_GT((line.to - line.from).normalized().x(), 0.99);
    EXPECT_GT(changedPixels(before, screenshot()), 500);
    type(entry(find<QWidget>("activation")), "100%");
    playFor(1);
    EXPECT_EQ(body().model, model);
    EXPECT_GT(body().worldPoint({0.6, 0.35, 0}).y(), 0.4);
    expectSavedWhole();
}

TEST_F(Machines, KeysAreSetMovedAndDeletedOnTheTimeline) {
    openFacing("{}", R"({"wind": {"velocity": [0, 0, 1]}})");
    document->select({});
    const auto keys = [&] { return document->scene()->environment.wind->velocity.keys; };
    choose("setKey");
    playFor(1);
    const double now = document->snapshot()->time;
    type("Wind", "Velocity", "20", "z");
    ASSERT_EQ(count(keys()), 2);
    EXPECT_EQ(keys()[0].value.z(), 1);
    EXPECT_EQ(keys()[1].value.z(), 20);

    dragIn(lane(), onKeys(now), onKeys(3));
    EXPECT_NEAR(keys().at(1).time, 3, 0.03);
    QTest::mouseDClick(&lane(), Qt::LeftButton, {}, onKeys(1.5));
    ASSERT_EQ(count(keys()), 3);
    EXPECT_NEAR(keys()[1].value.z(), 10.5, 0.3);
    expectSavedWhole();
    QTest::mouseClick(&lane(), Qt::RightButton, {}, onKeys(0));
    EXPECT_NEAR(keys().at(0).time, 1.5, 0.03);
    ASSERT_EQ(document->undoStack().count(), 5);
    for (int step = 0; step < 5; ++step) key(Qt::Key_Z, Qt::ControlModifier);
    EXPECT_TRUE(keys().empty());
}

TEST_F(Machines, MovingAColliderCanSetAKeyThatTheTimelineThenMoves) {
    openFacing("{}", R"({"colliders": [{"sphere": {"centre": [0.3, 0.55, 0], "radius": 0.06}}]})");
    const auto collider = [&] { return document->scene()->environment.colliders.at(0); };
    playFor(1);
    const double now = document->snapshot()->time;
    key(Qt::Key_M);
    click(pixelOf({0.32, 0.53, 0.05}));
    QTest::mouseClick(&find<QAbstractButton>("keying"), Qt::LeftButton, {}, {7, 10});
    settle();
    drag(pixelOf({0.28, 0.53, 0.05}), pixelOf({0.48, 0.53, 0.05}));
    ASSERT_EQ(count(collider().keys), 2);
    EXPECT_NEAR(collider().poseAt(0).translation().x(), 0, 1e-9);
    EXPECT_NEAR(collider().poseAt(now).translation().x(), 0.2, 0.02);
    dragIn(lane(), onKeys(now), onKeys(4));
    EXPECT_NEAR(collider().keys.at(1).time, 4, 0.03);
    choose("removeKey");
    EXPECT_EQ(count(collider().keys), 1);
}

}  // namespace
}  // namespace supple
