#include <omp.h>

#include "core/io/bytes.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/io/obj_writer.hpp"
#include "core/voxel/locate.hpp"
#include "player.hpp"
#include "runs.hpp"

namespace supple {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Skins : public ExportTest {
protected:
    /// The farthest that a played vertex is from its material, at some times.
    static double distance(const Player& player, const Reel& reel, const std::vector<double>& times, int body = 0) {
        double worst = 0;
        for (const double time : times) {
            const BodySnapshot state = reel.at(time).bodies.at(body);
            for (const Player::Vertex& vertex : player.play(body, time - reel.start())) {
                worst = std::max(worst, (vertex.position - state.worldPoint(vertex.rest)).norm());
            }
        }
        return worst;
    }

    static bool scales(const Player& player) { return player.gltf.dump().find("\"scale\"") != std::string::npos; }
};

TEST_F(Skins, TheReportedErrorIsWhatAnEnginePlays) {
    const Reel reel = run(swingingBeam, 0.5);
    const SkinOutcome skin = write(reel, "beam.glb").skins.at(0);
    const Player player(folder / "beam.glb");
    EXPECT_THAT(warnings, IsEmpty());
    EXPECT_LT(reel.steps().back().bodies[0].probes[0].y(), -0.3);
    EXPECT_LT(skin.relativeError(), 0.005);
    EXPECT_EQ(skin.joints, count(player.gltf["skins"][0]["joints"]));
    EXPECT_NEAR(distance(player, reel, reel.frameTimes(60)), skin.errorAtKeys, 1e-6);
    EXPECT_NEAR(distance(player, reel, reel.frameTimes(120)), skin.relativeError() * skin.size, 1e-6);
}

TEST_F(Skins, ASoftBallThatSpinsOffAnEdgeStaysWithinTheTolerance) {
    const Reel reel = run(R"({"supple": 1, "colliders": [{"box": {"min": [-1, -1, -1], "max": [0, 0, 1]}}], "bodies": [{
        "shape": {"sphere": {"radius": 0.1}}, "placement": {"translate": [-0.1, 0.2, 0]}, "velocity": [0.8, -1, 0],
        "spin": [0, 0, -6], "material": {"young": 25000}, "damping": {"stiffness": 0.015}}]})",
                          0.3);
    const SkinOutcome skin = write(reel, "ball.glb").skins.at(0);
    EXPECT_TRUE(std::ranges::any_of(reel.steps(), [](const Snapshot& step) { return !step.bodies[0].dent.empty(); }));
    EXPECT_LT(skin.relativeError(), 0.005);
    const Player player(folder / "ball.glb");
    for (int step = 1; step < count(reel.steps()); ++step) {
        const Snapshot& before = reel.steps()[step - 1];
        const Snapshot& after = reel.steps()[step];
        for (const Player::Vertex& vertex : player.play(0, (before.time + after.time) / 2)) {
            const auto shown = [&](const BodySnapshot& body) {
                return liftedOut(body.barriers, body.worldPoint(vertex.rest));
            };
            const Vec3 halfWay = (shown(before.bodies[0]) + shown(after.bodies[0])) / 2;
            ASSERT_LT((vertex.position - halfWay).norm(), 0.005 * skin.size) << step;
        }
    }
}

TEST_F(Skins, EveryMethodPlays) {
    for (const std::string model : {R"("method": "voxels")", R"("method": "tets")", R"("method": "cage")",
                                    R"("kind": "rigid", "blend": "dual-quaternion")"}) {
        const Reel reel =
            run(swingingBeam, 0.3, {R"(bodies.0.model={"quality": "draft", "resolution": 16, )" + model + '}'});
        const SkinOutcome skin = write(reel, "beam.glb").skins.at(0);
        EXPECT_LT(reel.steps().back().bodies[0].probes[0].y(), -0.05) << model;
        EXPECT_LT(distance(Player(folder / "beam.glb"), reel, {0.1, 0.225, 0.3}), 0.005 * skin.size) << model;
    }
}

TEST_F(Skins, NormalsTurnWithTheMaterial) {
    const Reel reel = run(swingingBeam, 0.4);
    write(reel, "beam.glb");
    const Player player(folder / "beam.glb");
    const BodySnapshot& state = reel.steps().back().bodies[0];
    const std::vector<Player::Vertex> rest = player.play(0, 0);
    const std::vector<Player::Vertex> bent = player.play(0, 0.4);
    double total = 0;
    for (int vertex = 0; vertex < count(rest); ++vertex) {
        const Mat3 f = state.model->gradientAt(state.position, locate(state.model->grid(), rest[vertex].rest));
        total += ((f.inverse().transpose() * rest[vertex].normal).normalized() - bent[vertex].normal).norm();
    }
    EXPECT_LT(total / count(rest), 0.07);  // Four degrees.
}

TEST_F(Skins, RigidBonesHaveNoScale) {
    const Reel reel = run(swingingBeam, 0.5);
    write(reel, "soft.glb");
    const SkinOutcome skin = write(reel, "rigid.glb", {.skin = {.rigidBones = true}}).skins.at(0);
    EXPECT_TRUE(scales(Player(folder / "soft.glb")));
    const Player player(folder / "rigid.glb");
    EXPECT_FALSE(scales(player));
    EXPECT_LT(distance(player, reel, {0.2, 0.41, 0.5}), 0.005 * skin.size);
}

TEST_F(Skins, TheUserIsToldWhyAToleranceIsMissed) {
    const Reel reel = run(swingingBeam, 0.5);
    for (const int budget : {1, 2}) {
        const SkinOutcome skin = write(reel, "few.glb", {.skin = {.joints = budget}}).skins.at(0);
        EXPECT_EQ(skin.joints, budget);
        EXPECT_FALSE(skin.withinTolerance);
        EXPECT_THAT(std::exchange(warnings, {}), ElementsAre(HasSubstr("allow more joints")));
    }
    const SkinOutcome slow = write(reel, "slow.glb", {.fps = 7}).skins.at(0);
    EXPECT_EQ(slow.keys, 5);  // The end is a key too.
    EXPECT_GT(slow.errorBetweenKeys, 4 * slow.errorAtKeys);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("raise the frame rate")));
}

TEST_F(Skins, ATighterToleranceTakesMoreJoints) {
    const Reel reel = run(swingingBeam, 0.3);
    const SkinOutcome loose = write(reel, "a.glb", {.skin = {.tolerance = 0.02}}).skins.at(0);
    const SkinOutcome tight = write(reel, "b.glb", {.skin = {.tolerance = 0.001}}).skins.at(0);
    EXPECT_LT(loose.joints, tight.joints);
    EXPECT_LT(tight.errorAtKeys, 0.001 * tight.size);
}

TEST_F(Skins, ATumbleFarFromTheOriginPlaysAtAnyScale) {
    for (const double side : {0.004, 40.0}) {
        const Json shape{{"box", {{"min", {50 * side, 0, 0}}, {"max", {51 * side, side / 2, side / 2}}}}};
        const Reel reel = run(swingingBeam, 1,
                              {"bodies.0.shape=" + shape.dump(), "bodies.0.pins=[]", "bodies.0.probes={}",
                               "gravity=[0,0,0]", "bodies.0.spin=[1,2,7]", "bodies.0.model.resolution=6",
                               "bodies.0.material.young=" + std::to_string(2e5 * side * side)});
        const SkinOutcome skin = write(reel, "tumble.glb").skins.at(0);
        EXPECT_LT(distance(Player(folder / "tumble.glb"), reel, {0, 0.31, 0.625, 1}), 0.005 * skin.size) << side;
    }
}

TEST_F(Skins, AViolentStepGetsAKeyHalfWay) {
    const Reel reel =
        run(swingingBeam, 0.1, {"bodies.0.pins=[]", "bodies.0.spin=[0,0,45]", "bodies.0.material.young=1e8"});
    const SkinOutcome skin = write(reel, "spin.glb").skins.at(0);
    EXPECT_GT(skin.keys, count(reel.steps()));
    EXPECT_LT(distance(Player(folder / "spin.glb"), reel, reel.frameTimes(240)), 0.005 * skin.size);
}

TEST_F(Skins, AStaticPoseIsOneKey) {
    const Reel reel = run(swingingBeam, -1);
    const ExportOutcome outcome = write(reel, "pose.glb");
    EXPECT_EQ(outcome.frames, 1);
    EXPECT_LT(distance(Player(folder / "pose.glb"), reel, {0}), 0.005 * outcome.skins.at(0).size);
}

TEST_F(Skins, RebuildsKeepOneMeshAndBodiesComeAndGo) {
    const Reel reel = run(swingingBeam, 0.5, {R"(events=[
        {"time": 0.1, "body": "beam", "insert_frame": {"rest": [0.5, 0.04, 0]}},
        {"time": 0.2, "body": "beam", "set": {"model": {"resolution": 15}}},
        {"time": 0.2, "add_body": {"name": "ball", "shape": {"sphere": {"centre": [0, 1, 0], "radius": 0.1}},
                                   "model": {"quality": "draft", "resolution": 5}}},
        {"time": 0.4, "body": "ball", "remove_body": {}}])"});
    ASSERT_EQ(count(write(reel, "take.glb").skins), 2);
    EXPECT_THAT(warnings, IsEmpty());
    const Player player(folder / "take.glb");
    EXPECT_LT(distance(player, reel, {0, 0.1, 0.15, 0.2, 0.5}), 0.003);
    EXPECT_LT(distance(player, reel, {0.2, 0.3}, 1), 0.001);
    for (const double absent : {0.0, 0.19, 0.4}) EXPECT_EQ(player.play(1, absent).back().position, Vec3::Zero());
}

TEST_F(Skins, AreTheSameAtAnyThreadCount) {
    const Reel reel = run(swingingBeam, 0.3);
    const int threads = omp_get_max_threads();
    std::vector<std::string> files;
    for (const int team : {1, 3}) {
        omp_set_num_threads(team);
        write(reel, "beam.glb");
        files.push_back(readBytes(folder / "beam.glb"));
    }
    omp_set_num_threads(threads);
    EXPECT_TRUE(files[0] == files[1]);
}

TEST_F(Skins, LooksComeBackThroughTheImporter) {
    const Image image{2, 1, {255, 0, 0, 255, 0, 90, 255, 255}};
    inputs.write("skin.png", encodePng(image));
    inputs.write("wedge.mtl", "newmtl hide\nmap_Kd skin.png\nnewmtl hoof\nKd 0.2 0.4 0.8\n");
    inputs.write("wedge.obj",
                 "mtllib wedge.mtl\nv 0 0 0 1 0 0\nv .3 0 0 0 1 0\nv 0 .3 0 0 0 1\nv 0 0 .3 1 1 0\n"
                 "vt 0 0\nvt 1 0\nvt 0 1\nvt 1 1\nusemtl hide\nf 1/1 3/3 2/2\nf 1/1 2/2 4/4\n"
                 "usemtl hoof\nf 1/1 4/4 3/3\nf 2/2 3/3 4/4\n");
    const Reel reel = run(R"({"supple": 1, "bodies": [{"shape": {"mesh": "wedge.obj"},
                              "model": {"quality": "draft", "resolution": 6}}]})",
                          0.05);
    for (const char* name : {"wedge.glb", "wedge.gltf"}) {
        write(reel, name);
        const Surface back = *readMesh(folder / name).surface;
        ASSERT_EQ(count(back.parts), 2);
        EXPECT_EQ(back.parts[0].name, "hide");
        EXPECT_EQ(back.parts[0].texture->rgba, image.rgba);
        EXPECT_TRUE(back.parts[1].colour->isApprox(Vec3f(0.2F, 0.4F, 0.8F)));
        for (int vertex = 0; vertex < count(back.mesh.positions); ++vertex) {
            const Vec3f x = back.mesh.positions[vertex].cast<float>() / 0.3F;
            EXPECT_LT((back.uvs[vertex] - Eigen::Vector2f(x[0] + x[2], 1 - x[1] - x[2])).norm(), 1e-4F);
            EXPECT_NEAR(back.colours[vertex][2], x[1], 1e-4F);
        }
    }

    // A glTF original keeps even what Supple does not draw.
    Json original = parseJson(readText(folder / "wedge.gltf"));
    const std::string bumps = encodePng({1, 1, {128, 128, 255, 255}});
    inputs.write("the bumps.png", bumps);
    original["images"].push_back({{"uri", "the%20bumps.png"}});
    original["samplers"] = {{{"wrapS", 33071}}};
    original["textures"].push_back({{"source", 1}, {"sampler", 0}});
    original["materials"][1].update({{"normalTexture", {{"index", 1}, {"scale", 0.5}}},
                                     {"alphaMode", "MASK"},
                                     {"extensions", {{"KHR_materials_ior", {{"ior", 1.25}}}}}});
    inputs.write("original.gltf", original.dump());
    const Reel again = run(R"({"supple": 1, "bodies": [{"shape": {"mesh": "original.gltf"},
                               "model": {"quality": "draft", "resolution": 6}}]})",
                           0);
    write(again, "again.glb");
    const Player player(folder / "again.glb");
    EXPECT_EQ(player.gltf["materials"], original["materials"]);
    EXPECT_EQ(player.gltf["samplers"], original["samplers"]);
    EXPECT_THAT(player.gltf["extensionsUsed"], ElementsAre("KHR_materials_ior"));
    EXPECT_EQ(player.view(player.gltf["images"][1]["bufferView"]), bumps);
    EXPECT_THAT(warnings, IsEmpty());

    EXPECT_THAT(complaintOf<InputError>([&] { exportReel(again, inputs / "original.gltf"); }),
                HasSubstr("is read from"));
    inputs.write("original.gltf", "{}}");
    write(again, "plain.glb");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("only as it is drawn")));
    EXPECT_EQ(count(Player(folder / "plain.glb").gltf["images"]), 2);
}

TEST(Base64, MatchesTheStandard) {
    for (const auto& [bytes, text] : {std::pair("", ""), {"f", "Zg=="}, {"fo", "Zm8="}, {"foo\xFF\xFE", "Zm9v//4="}}) {
        EXPECT_EQ(toBase64(bytes), text);
        EXPECT_EQ(fromBase64(text), bytes);
    }
}

}  // namespace
}  // namespace supple
