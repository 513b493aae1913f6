#include <gmock/gmock.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "core/format/record_json.hpp"
#include "core/format/scene_file.hpp"
#include "core/io/default_scene.hpp"
#include "core/io/rig/bvh_reader.hpp"
#include "core/model/rig/performance.hpp"
#include "core/model/rig/retarget.hpp"
#include "played.hpp"
#include "tests/support/rigs.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple::test {
namespace {

using testing::HasSubstr;

/// A wedge on the bones "base" and "tip", the second 1 up the y axis, stored with "tip" turned by 90° about z. Its
/// corner (0, 2, 0) is half on each. Its clip turns "tip" from 0 to -90°. Another wedge hangs from "tip" with no skin.
std::filesystem::path writeWedge(const ScratchFolder& folder) {
    const float s = std::sqrt(0.5F);
    std::string bytes;
    const auto add = [&](const auto& numbers) {
        bytes.append(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(numbers[0]));
    };
    add(std::vector<float>{0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 2, 1});
    add(std::vector<std::uint16_t>{0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3});
    add(std::vector<std::uint8_t>{0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0});
    add(std::vector<float>{1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5, 0, 0, 1, 0, 0, 0});
    add(std::vector<float>{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0,  0, 1,
                           1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1, 0, 1});
    add(std::vector<float>{0, 1, 0, 0, 0, 1, 0, 0, -s, s});
    folder.write("wedge.bin", bytes);
    return folder.write("wedge.gltf", R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0, 2]}],
      "nodes": [{"name": "base", "children": [1]},
                {"name": "tip", "translation": [0, 1, 0], "rotation": [0, 0, 0.70710678, 0.70710678], "children": [3]},
                {"name": "skin", "mesh": 0, "skin": 0}, {"name": "hat", "mesh": 1, "translation": [0, 3, 0]}],
      "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "JOINTS_0": 2, "WEIGHTS_0": 3}, "indices": 1}]},
                 {"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
      "skins": [{"joints": [0, 1], "inverseBindMatrices": 4}],
      "animations": [{"name": "bow", "samplers": [{"input": 5, "output": 6}],
                      "channels": [{"sampler": 0, "target": {"node": 1, "path": "rotation"}}]}],
      "buffers": [{"uri": "wedge.bin", "byteLength": 320}], "bufferViews": [{"buffer": 0, "byteLength": 320}],
      "accessors": [
        {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "min": [0, 0, 0], "max": [1, 2, 1]},
        {"bufferView": 0, "byteOffset": 48, "componentType": 5123, "count": 12, "type": "SCALAR"},
        {"bufferView": 0, "byteOffset": 72, "componentType": 5121, "count": 4, "type": "VEC4"},
        {"bufferView": 0, "byteOffset": 88, "componentType": 5126, "count": 4, "type": "VEC4"},
        {"bufferView": 0, "byteOffset": 152, "componentType": 5126, "count": 2, "type": "MAT4"},
        {"bufferView": 0, "byteOffset": 280, "componentType": 5126, "count": 2, "type": "SCALAR", "min": [0], "max": [1]},
        {"bufferView": 0, "byteOffset": 288, "componentType": 5126, "count": 2, "type": "VEC4"}]})");
}

/// The test arm in centimetres, lying along `bone`. In its second frame the elbow turns by `turn`.
std::string armBvh(const std::string& bone = "30 0 0", const std::string& turn = "90 0 0") {
    const std::string channels = " Zrotation Xrotation Yrotation\n";
    return "HIERARCHY\nROOT rig:Shoulder\n{\nOFFSET 0 0 0\nCHANNELS 6 Xposition Yposition Zposition" + channels +
           "JOINT rig:Elbow\n{\nOFFSET " + bone + "\nCHANNELS 3" + channels + "JOINT rig:Wrist\n{\nOFFSET " + bone +
           "\nCHANNELS 3" + channels + "End Site\n{\nOFFSET " + bone + "\n}\n}\n}\n}\nMOTION\nFrames: 2\n" +
           "Frame Time: .5\n7 90 7 0 0 0 0 0 0 0 0 0\n7 100 7 0 0 0 " + turn + " 0 0 0\n";
}

TEST(RigFiles, TheRestShapeIsTheBindPoseAndLooseMeshesRideTheirBones) {
    const ScratchFolder folder;
    const ImportedMesh mesh = readMesh(writeWedge(folder));
    ASSERT_TRUE(mesh.rig);
    const Rig& rig = *mesh.rig;
    ASSERT_EQ(count(rig.joints), 2);
    EXPECT_EQ(rig.joints[rig.findJoint("tip")].parent, rig.findJoint("base"));
    EXPECT_TRUE(holds(mesh.surface->mesh.positions, {-1, 1, 1}));
    for (const Vec3& bound : {Vec3(0, 2, 0), Vec3(0, 2, 1), Vec3(0, 6, 1)})
        EXPECT_TRUE(holds(rig.surface->mesh.positions, bound)) << bound.transpose();
    const std::vector<Vec3> bowed = played(mesh.rig, rig.clips.at(rig.findClip("bow")), 1);
    for (const Vec3& wanted : {Vec3(1, 0, 0), Vec3(0.5, 1.5, 0), Vec3(1, 1, 1), Vec3(5, 1, 1)})
        EXPECT_TRUE(holds(bowed, wanted)) << wanted.transpose();
}

TEST(RigFiles, ABareModelPlaysOnlyWhenAskedAndItsRigIsSaved) {
    const ScratchFolder folder;
    folder.write("takes/my take.bvh", armBvh());
    MeshLibrary meshes;
    const Scene bare = openScene(writeWedge(folder), meshes);
    EXPECT_FALSE(bare.bodies[0].design.rig);
    for (const char* rig :
         {"{}", R"({"clip": "bow", "loop": false, "release": ["tip"], "bone_thickness": 0.1})",
          R"({"motion": "takes/my take.bvh", "speed": 2, "start": 1, "seamless": true, "pre_roll": 0})"}) {
        const Scene scene = openScene(folder / "wedge.gltf", meshes, std::array{std::string("bodies.0.rig=") + rig});
        EXPECT_EQ(nlohmann::json(toJson(scene, {folder.path()})["bodies"][0]["rig"]), nlohmann::json::parse(rig));
        EXPECT_LT(scene.bodies[0].design.material.young, bare.bodies[0].design.material.young);
        EXPECT_NEAR(startingBounds(scene.bodies[0]).min().y(), 0, 1e-9);
        saveScene(scene, folder / "saved.json");
        EXPECT_TRUE(openScene(folder / "saved.json", meshes) == scene);
    }
    const auto openLost = [&] {
        openScene(folder / "wedge.gltf", meshes, std::array{std::string("bodies.0.rig.motion=lost.bvh")});
    };
    EXPECT_THAT(complaintOf<InputError>(openLost), HasSubstr("bodies.0.rig.motion"));
}

TEST(Bvh, DrivesBonesOfTheSameNameWhateverItsUnitsAndAxes) {
    const auto rig = armRig();
    for (const std::string& text : {armBvh(), armBvh("0 0 -30", "0 90 0")}) {
        const Clip clip = retarget(parseBvh(text), *rig);
        EXPECT_EQ(clip.duration, 0.5);
        const std::vector<Vec3> positions = played(rig, clip, 0.25);
        const ArmPose pose{{0, 0.05, 0}, {0, std::numbers::pi / 4, 0}};
        for (int vertex = 0; vertex < count(positions); ++vertex)
            ASSERT_LT((positions[vertex] - skinnedArm(pose, rig->surface->mesh.positions[vertex])).norm(), 1e-6);
    }
}

TEST(Bvh, BonesPointAsTheCapturedOnesDoFromAnotherRestPose) {
    const auto rig = armRig();
    const std::vector<Vec3> positions = played(rig, retarget(parseBvh(armBvh("40 -30 0")), *rig), 0);
    EXPECT_TRUE(holds(positions, skinnedArm({.angles = {-std::atan(0.75), 0, 0}}, {0.9, 0.08, 0.08})));
}

TEST(Bvh, AFaultIsNamedWithItsLine) {
    const auto complaint = [](const std::string& from, const std::string& to) {
        std::string text = armBvh();
        text.replace(text.rfind(from), from.size(), to);
        return complaintOf<InputError>([&] { parseBvh(text); });
    };
    EXPECT_THAT(complaint("Yrotation", "Wrotation"), HasSubstr(R"(line 13: expected a channel such as)"));
    EXPECT_THAT(complaint("Frames: 2", "Frames: 900"), HasSubstr("ends after 2 of its 900 frames"));
    EXPECT_THAT(complaint("Frames: 2", "Frames: 1"), HasSubstr("goes on after its 1 frames"));
    EXPECT_THAT(complaint("7 90 7", "7 90"), HasSubstr("line 24: the frame has fewer values"));
    EXPECT_THAT(complaint("7 100", "7 nan"), HasSubstr(R"(line 25: expected a number, but found "nan")"));
    EXPECT_THAT(complaint("Time: .5", "Time: 0"), HasSubstr("frame time"));
    const std::string whole = armBvh();
    for (std::size_t length = 0; length + 2 < whole.size(); ++length)
        ASSERT_NE(complaintOf<InputError>([&] { parseBvh(whole.substr(0, length)); }), "no error") << length;

    Capture strangers = parseBvh(whole);
    for (Capture::Joint& joint : strangers.joints) joint.name += "!";
    EXPECT_THAT(complaintOf<InputError>([&] { retarget(strangers, *armRig()); }), HasSubstr("no joint of the motion"));
}

TEST(RealMeshes, RiggedCharactersHaveTheirBonesAndCycles) {
    const char* data = std::getenv("SUPPLE_TEST_DATA");
    const auto folder = std::filesystem::path(data == nullptr ? "" : data) / "rigged";
    if (!std::filesystem::exists(folder)) GTEST_SKIP() << "set SUPPLE_TEST_DATA to a folder that holds " << folder;
    const auto cycleOf = [&](const char* file, const char* clip, int bones) {
        const auto rig = readMesh(folder / file).rig;
        EXPECT_EQ(count(rig->joints), bones) << file;
        return Performance(rig, rig->clips.at(rig->findClip(clip)), {}, 1, std::vector<bool>(rig->joints.size()))
            .cycle(1);
    };
    EXPECT_NEAR(cycleOf("Fox.glb", "Run", 24), 1.16, 0.01);
    EXPECT_NEAR(cycleOf("CesiumMan.glb", "clip 1", 19), 2, 0.045);
    EXPECT_NEAR(cycleOf("Frog.fbx", "Frog_Idle", 28), 2.5, 0.01);
    EXPECT_EQ(cycleOf("Frog.fbx", "Frog_Death", 28), 0);
}

}  // namespace
}  // namespace supple::test
