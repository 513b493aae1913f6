#include <QAction>
#include <QLabel>
#include <QMenu>
#include <QTreeWidget>

#include "assets/rigged.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "studio_test.hpp"
#include "tests/support/rigs.hpp"

namespace supple {
namespace {

using RigPanel = StudioTest;

TEST_F(RigPanel, PicksAClipReleasesABoneAndOpensMotionCapture) {
    folder.write("arm.glb", riggedGlb(*test::armRig()));
    open(folder.write("arm.json", R"({"supple": 1, "bodies": [
        {"shape": {"mesh": "arm.glb"}, "material": {"young": 1e8}, "model": {"quality": "draft"}}]})"));
    document->select({Selection::Kind::Body, 0});
    EXPECT_FALSE(body().model->rig);
    const Vec3 hand(0.9, 0, 0);
    const auto handIsAt = [&](const test::ArmPose& pose) {
        return (body().worldPoint(hand) - test::skinnedArm(pose, hand)).norm() < 0.002;
    };

    pick("Animation", "Clip", "Armature|wave");
    settle();
    playFor(0.2);
    EXPECT_TRUE(handIsAt(test::wave(document->snapshot()->time)));
    EXPECT_EQ(field<QLabel>("Animation", "Cycle").text(), "500 ms");

    field<QTreeWidget>("Animation", "Release").topLevelItem(0)->child(0)->setCheckState(0, Qt::Checked);
    settle();
    EXPECT_TRUE(body().model->rig->joints[2].released);
    choose("undo");
    settle();
    EXPECT_FALSE(body().model->rig->joints[2].released);

    const auto motion = folder.write("take.bvh",
                                     "HIERARCHY\nROOT shoulder\n{\nOFFSET 0 0 0\nCHANNELS 1 Zrotation\nJOINT elbow\n{\n"
                                     "OFFSET 1 0 0\nCHANNELS 0\n}\n}\nMOTION\nFrames: 1\nFrame Time: 1\n90\n");
    answerFileDialog(motion, [&] { pick("Animation", "Clip", "Motion capture…"); });
    ASSERT_TRUE(waitFor([&] { return static_cast<bool>(spec().design.rig->motion); }));
    settle();
    EXPECT_TRUE(handIsAt({.angles = {std::numbers::pi / 2, 0, 0}}));
    EXPECT_EQ(field<QComboBox>("Animation", "Clip").currentText(), "take.bvh");

    auto& map = field<QTreeWidget>("Animation", "Bone map");
    EXPECT_EQ(map.topLevelItem(0)->text(1), "shoulder");
    Q_EMIT map.itemClicked(map.topLevelItem(0), 1);
    auto* menu = map.findChild<QMenu*>();
    menu->actions().at(1)->trigger();
    menu->close();
    settle();
    EXPECT_EQ(spec().design.rig->boneMap.at("shoulder"), "");
    EXPECT_FALSE(handIsAt({.angles = {std::numbers::pi / 2, 0, 0}}));

    pick("Animation", "Clip", "Off");
    settle();
    EXPECT_FALSE(body().model->rig);
    openBeam();
    EXPECT_THROW(field("Animation", "Clip"), std::runtime_error);
}

TEST_F(RigPanel, TheCameraFollowsACharacterThatWalksOn) {
    folder.write("arm.glb", riggedGlb(*test::armRig()));
    folder.write("walk.bvh",
                 "HIERARCHY\nROOT shoulder\n{\nOFFSET 0 0 0\nCHANNELS 1 Xposition\nJOINT elbow\n{\n"
                 "OFFSET 1 0 0\nCHANNELS 0\n}\n}\nMOTION\nFrames: 2\nFrame Time: 0.5\n0\n2\n");
    open(folder.write("arm.json", R"({"supple": 1, "bodies": [
        {"shape": {"mesh": "arm.glb"}, "rig": {"motion": "walk.bvh", "loop": true}, "model": {"quality": "draft"}}]})"));
    playFor(0.1);
    const QAction* follow = window->findChild<QAction*>("follow");
    EXPECT_TRUE(follow->isChecked());
    openBeam();
    playFor(0.1);
    EXPECT_FALSE(follow->isChecked());
}

}  // namespace
}  // namespace supple
