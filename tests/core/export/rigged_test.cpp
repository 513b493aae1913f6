#include "core/export/clips.hpp"
#include "core/format/scene_file.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/model/rig/rig_binding.hpp"
#include "player.hpp"
#include "runs.hpp"
#include "tests/support/character_files.hpp"
#include "tests/support/rigs.hpp"

namespace supple {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class RiggedSkins : public ExportTest {
protected:
    /// Not from a glTF file, whose materials would be looked up.
    static BodySpec arm(double young) {
        BodySpec body = test::arm(young);
        std::get<MeshShape>(body.design.shape.form).path = "/arm.fbx";
        return body;
    }

    static Reel waving(double young, const std::vector<Event>& events = {}) {
        World world(Scene{.bodies = {arm(young)}, .events = events});
        Reel reel;
        for (reel.add(world.snapshot()); !world.reached(0.5); reel.add(world.snapshot())) world.step();
        return reel;
    }
};

TEST_F(RiggedSkins, SeveralClipsShareOneSkinAndACycleCloses) {
    Rig rig = *test::armRig();
    rig.clips.push_back(
        test::armRig([](double time) { return test::ArmPose{.angles = {0, 0, 4 * time}}; }, 12)->clips[0]);
    rig.clips.back().name = "flick";
    const Scene scene{.bodies = {test::arm(3e4, {}, std::make_shared<const Rig>(rig))}};
    const Reel reel = reelOfClips(scene, 0, {"flick", "wave"});
    EXPECT_TRUE(write(reel, "arm.glb").skins.at(0).withinTolerance);
    Player player(folder / "arm.glb");
    EXPECT_EQ(player.gltf["skins"].size(), 1);
    EXPECT_EQ(player.gltf["animations"][0]["name"], "flick");
    player.gltf["animations"].erase(0);
    const std::vector<Player::Vertex> first = player.play(0, 0);
    const std::vector<Player::Vertex> last = player.play(0, 0.5);
    for (int vertex = 0; vertex < count(first); ++vertex)
        ASSERT_LT((first[vertex].position - last[vertex].position).norm(), 1e-3);
    const std::vector<Vec3> exact = reel.at(reel.sections()[1].from + 0.2).bodies[0].surfacePositions();
    for (const Player::Vertex& vertex : player.play(0, 0.2))
        ASSERT_TRUE(std::ranges::any_of(
            exact, [&](const Vec3& place) { return (place - vertex.position).norm() < 0.005 * 0.93; }));
    EXPECT_THROW(reelOfClips(scene, 0, {"jump"}), InputError);
}

TEST_F(RiggedSkins, MorphTargetsPlayAndSurviveExport) {
    GltfBrick file;
    file.addSwelling();
    folder.write("brick.gltf", file.json.dump());
    World world(openScene(folder.write("a.json", R"({"supple": 1, "bodies": [{"shape": {"mesh": "brick.gltf"},
        "material": {"young": 1e10}, "model": {"quality": "draft"}, "rig": {"loop": false, "pre_roll": 0}}]})")));
    Reel reel;
    for (reel.add(world.snapshot()); !world.reached(0.5); reel.add(world.snapshot())) world.step();
    EXPECT_NEAR(world.snapshot().bodies[0].bounds().max().z(), 3.5, 1e-3);
    EXPECT_TRUE(write(reel, "out.glb").skins.at(0).withinTolerance);
    const ImportedMesh again = readMesh(folder / "out.glb");
    EXPECT_EQ(again.rig->morphs.at(0).name, "swell");
    EXPECT_NEAR(again.rig->surface->mesh.bounds().max().z(), 3.25, 1e-6);
    EXPECT_NEAR(valueAt(again.rig->clips.at(0).morphs.at(0), 0.4, 0), 0.4, 1e-6);
}

TEST_F(RiggedSkins, StiffFleshGivesBackTheArtistsSkinning) {
    // The rebuild gives the first half of the take another mesh than the one that is exported.
    BodySpec finer = arm(1e9);
    finer.design.model.resolution = 40;
    const Reel reel = waving(1e9, {{0.25, SetBody{"arm", {"model.resolution"}, finer}}});
    EXPECT_EQ(write(reel, "arm.glb").skins.at(0).joints, 3);
    const Player player(folder / "arm.glb");
    for (const double time : {0.1, 0.25, 0.4}) {
        for (const Player::Vertex& vertex : player.play(0, time)) {
            // The mesh is finer than the artist's, between whose vertices the weights are linear.
            if (std::abs(std::remainder(vertex.rest.x(), 0.1)) > 1e-6) continue;
            ASSERT_LT((vertex.position - test::skinnedArm(test::wave(time), vertex.rest)).norm(), 5e-4) << time;
        }
    }
}

TEST_F(RiggedSkins, SoftFleshAddsJiggleJointsBelowTheSkeleton) {
    const Reel reel = waving(2e4);
    const SkinOutcome skin = write(reel, "arm.glb").skins.at(0);
    EXPECT_THAT(warnings, IsEmpty());
    EXPECT_EQ(skin.rigJoints, 3);
    ASSERT_GT(skin.joints, 3);

    const Player player(folder / "arm.glb");
    const Json& nodes = player.gltf["nodes"];
    const std::vector<int> joints = player.gltf["skins"][0]["joints"];
    const std::array<std::string, 3> bones{"shoulder", "elbow", "wrist"};
    int children = 0;
    for (int bone = 0; bone < 3; ++bone) {
        const Json& node = nodes[joints[bone]];
        EXPECT_EQ(node["name"], bones[bone]);
        const Vec3 played = player.nodesAt(0.2)[joints[bone]].translation();
        EXPECT_LT(
            (played - jointPoses(*reel.at(0.2).bodies[0].model, reel.at(0.2).bodies[0].position)[bone].translation())
                .norm(),
            1e-6);
        for (const int child : node.value("children", std::vector<int>())) {
            const std::string name = nodes[child]["name"];
            EXPECT_TRUE(name.starts_with(bones[bone] + "_jiggle") || name == bones.at(bone + 1)) << name;
            ++children;
        }
    }
    EXPECT_EQ(children, skin.joints - 1);

    const std::vector<Vec3> exact = reel.at(0.2).bodies[0].surfacePositions();
    const std::vector<Vec3>& rest = reel.steps().back().bodies[0].model->matter->surface->mesh.positions;
    for (const Player::Vertex& vertex : player.play(0, 0.2)) {
        const auto same = std::ranges::find_if(rest, [&](const Vec3& x) { return (x - vertex.rest).norm() < 1e-6; });
        ASSERT_LT((vertex.position - exact.at(same - rest.begin())).norm(), 0.005 * skin.size);
    }

    EXPECT_EQ(write(reel, "few.glb", {.skin = {.joints = 2}}).skins.at(0).joints, 3);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("keeps its own 3 bones"), HasSubstr("allow more joints")));
}

}  // namespace
}  // namespace supple
