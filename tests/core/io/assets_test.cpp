#include <gmock/gmock.h>

#include "core/format/scene_file.hpp"
#include "core/io/paths.hpp"
#include "core/io/text.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/test_data.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

const Surface& surfaceOf(const BodySpec& body) {
    return *std::get<MeshShape>(body.design.shape.form).surface;
}

class Assets : public testing::Test {
protected:
    /// Two models of one name. The first has a material library, and a texture that lies elsewhere.
    Assets() {
        const std::string corners = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nvt 0 0\n";
        home.write("a/model.obj", "mtllib looks/skin.mtl\nusemtl skin\n" + corners + "f 1/1 2/1 3/1\nf 1/1 3/1 4/1\n");
        home.write("a/looks/skin.mtl", "newmtl skin\nmap_Kd " + (home / "paint/red.ppm").string() + '\n');
        home.write("paint/red.ppm", "P6 1 1 255\n\xFF\1\1");
        home.write("b/model.obj", corners + "f 1 2 3\n");
        home.write("c/nod.bvh", readBytes(testData("nod.bvh")));
        scene = openScene(home.write("scene.json", R"({"supple": 1,
            "bodies": [{"shape": {"mesh": "a/model.obj"}, "rig": {"motion": "c/nod.bvh"}}],
            "events": [{"time": 1, "add_body": {"name": "late", "shape": {"mesh": "b/model.obj"}}}]})"));
    }

    ScratchFolder home;
    ScratchFolder away;
    Scene scene;
};

TEST_F(Assets, ASceneSavedWithThemOpensAnywhereWithoutTheOriginals) {
    fs::create_directory(away / "first");
    saveWithAssets(scene, away / "first/work.json");
    saveWithAssets(scene, away / "first/work.json");
    fs::rename(away / "first", away / "moved");
    fs::remove_all(home.path());

    const Scene moved = openScene(away / "moved/work.json", {.onWarning = [](const auto& text) { FAIL() << text; }});
    ASSERT_NE(surfaceOf(moved.bodies.at(0)).parts.at(0).texture, nullptr);
    EXPECT_EQ(surfaceOf(moved.bodies[0]).parts[0].texture->rgba.at(0), 255);
    EXPECT_EQ(moved.bodies[0].design.rig->motion, scene.bodies[0].design.rig->motion);
    EXPECT_EQ(surfaceOf(*std::get<AddBody>(moved.events.at(0).command).spec).mesh.triangles.size(), 1);
    EXPECT_EQ(std::distance(fs::directory_iterator(away / "moved/work_assets"), {}), 3);
}

TEST_F(Assets, AFailureLeavesNothingBehind) {
    away.write("work.json", "old");
    fs::remove(home / "b/model.obj");
    EXPECT_THAT(complaintOf<InputError>([&] { saveWithAssets(scene, away / "work.json"); }), HasSubstr("b/model.obj"));
    EXPECT_THAT(away.names(), ElementsAre("work.json"));
    EXPECT_EQ(readText(away / "work.json"), "old");
}

TEST_F(Assets, ASampleIsFoundInWhicheverInstallationOpensTheScene) {
    saveWithAssets(openScene(dataFile("scenes/turtle.json")), away / "turtle.json");
    EXPECT_THAT(readText(away / "turtle.json"), HasSubstr("\"supple:models/turtle.obj\""));
    EXPECT_THAT(away.names(), ElementsAre("turtle.json"));
    away.write("old.json", R"({"supple": 1, "bodies": [{"shape": {"mesh": "/gone/share/supple/models/turtle.obj"}}]})");
    for (const char* name : {"turtle.json", "old.json"})
        EXPECT_THAT(filesOf(openScene(away / name)), ElementsAre(dataFile("models/turtle.obj")));
}

}  // namespace
}  // namespace supple
