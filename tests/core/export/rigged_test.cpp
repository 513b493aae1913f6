#include "core/model/rig/rig_binding.hpp"
#include "player.hpp"
#include "runs.hpp"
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
