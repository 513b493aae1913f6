#include "api/supple/simulation.hpp"

#include <gmock/gmock.h>

#include "tests/support/scratch_folder.hpp"
#include "tests/support/test_data.hpp"

namespace supple {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Library : public testing::Test {
protected:
    ScratchFolder folder;
    std::filesystem::path block = folder.write("block.json", R"({"supple": 1, "bodies": [{
        "name": "block", "shape": {"box": {"min": [0, 0, 0], "max": [0.2, 0.1, 0.1]}}, "probes": {"end": [0.2, 0, 0]},
        "model": {"quality": "draft", "resolution": 6}}]})");
};

TEST_F(Library, AFreeBlockFallsWithItsSurface) {
    Simulation simulation(block, {"gravity=[0,-2,0]"});
    EXPECT_THAT(simulation.bodies(), ElementsAre("block"));
    EXPECT_NEAR(simulation.mass("block"), 2, 1e-6);
    const std::vector<Simulation::Point> before = simulation.vertices("block");
    Simulation moved = std::move(simulation);
    moved.runUntil(1);
    EXPECT_NEAR(moved.time(), 1, 1e-9);
    const double fall = -moved.probe("block", "end")[1];
    EXPECT_NEAR(fall, 1, 0.02);
    EXPECT_NEAR(moved.centreOfMass("block")[1], 0.05 - fall, 1e-4);
    const int corner = moved.triangles("block").back()[2];
    EXPECT_NEAR(moved.vertices("block").at(corner)[1], before.at(corner)[1] - fall, 1e-4);
}

TEST_F(Library, CommandsEditTheRunningScene) {
    Simulation simulation(block);
    EXPECT_THROW(simulation.solveStatic(), SolverError) << "nothing holds it";
    simulation.apply(
        R"({"body": "block", "set": {"pins": [{"where": {"box": {"min": [0, 0, 0], "max": [0, 1, 1]}}}]}})");
    simulation.solveStatic();
    EXPECT_THAT(simulation.probe("block", "end")[1], testing::AllOf(testing::Lt(-0.01), testing::Gt(-0.1)));
    EXPECT_NEAR(simulation.pinForce("block")[1], -9.81 * simulation.mass("block"), 1e-6);
    EXPECT_NEAR(simulation.currentVolume("block"), 0.002, 1e-4);
    EXPECT_THAT(simulation.colliders(), testing::IsEmpty());
    EXPECT_THAT(complaintOf<Error>([&] { return simulation.colliderForce(0); }), HasSubstr("no collider 0"));
}

TEST_F(Library, MistakesAreErrorsThatSayWhy) {
    EXPECT_THAT(complaintOf<Error>([&] { Simulation(folder / "gone.obj"); }), HasSubstr("gone.obj: no such file"));
    Simulation simulation(block);
    EXPECT_THAT(complaintOf<Error>([&] { return simulation.mass("ball"); }), HasSubstr("no body is called \"ball\""));
    EXPECT_THAT(complaintOf<Error>([&] { return simulation.probe("block", "tip"); }), HasSubstr("no probe"));
    EXPECT_THAT(complaintOf<Error>([&] { simulation.apply(R"({"relase": {}})"); }), HasSubstr("\"release\""));
}

TEST_F(Library, TextAndArraysMakeASceneThatReportsAndExports) {
    const TriangleMesh corner{{{0, 0, 0}, {0.1, 0, 0}, {0, 0.1, 0}, {0, 0, 0.1}},
                              {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}};
    Simulation simulation = Simulation::fromText(
        R"({"supple": 1, "bodies": [{"shape": {"mesh": "corner"}, "model": {"quality": "draft"}}]})",
        {.overrides = {"gravity=[0,-2,0]"}, .meshes = {{"corner", corner}}, .record = true});
    simulation.runUntil(0.5);
    EXPECT_EQ(simulation.triangles("body"), corner.triangles);
    ASSERT_EQ(simulation.vertices("body").size(), 4);
    EXPECT_NEAR(simulation.vertices("body")[2][1], 0.1 - 0.25, 0.005);
    EXPECT_NEAR(simulation.velocities("body")[3][1], -1, 1e-3);
    EXPECT_LT(simulation.voxels("body").front().vonMises, 1) << "a free fall strains nothing";
    EXPECT_THAT(simulation.report(), HasSubstr(R"("steps": 30)"));
    EXPECT_THAT(simulation.exportTo(folder / "fall.pc2", {.fps = 10, .sourceMesh = true}), HasSubstr(R"("frames": 6)"));
    EXPECT_EQ(file_size(folder / "fall.pc2"), 32 + 6 * 4 * 12);
}

TEST_F(Library, AStopEndsARunThatCanThenGoOn) {
    int patience = std::numeric_limits<int>::max();
    Simulation simulation = Simulation::open(block, {.shouldStop = [&] { return --patience == 0; }});
    patience = 4;
    EXPECT_THROW(simulation.runUntil(1), Interrupted);
    EXPECT_NEAR(simulation.time(), 3.0 / 60, 1e-9);
    simulation.runUntil(1);
    EXPECT_NEAR(simulation.velocity("block")[1], -9.81, 1e-3);
}

TEST_F(Library, AReaderProgramGivesWhatAForkDoes) {
    const auto vertices = [] {
        return Simulation(testData("wedge.obj"), {"bodies.0.model.resolution=6"}).vertices("wedge");
    };
    const std::vector<Simulation::Point> forked = vertices();
    readMeshesWith(folder / "gone");
    EXPECT_THAT(complaintOf<Error>(vertices), HasSubstr("gone, cannot be started"));
    readMeshesWith(std::filesystem::read_symlink("/proc/self/exe").replace_filename("supple_mesh_reader"));
    EXPECT_EQ(vertices(), forked);
    readMeshesWith({});
}

TEST_F(Library, TooManyFramesAreRefusedBeforeAnyIsBuilt) {
    std::string frames = "bodies.0.model.local_frames=[";
    for (int frame = 0; frame < 300; ++frame) frames += R"({"at": [0, 0, 0], "radius": 1},)";
    frames.back() = ']';
    EXPECT_THAT(complaintOf<Error>([&] { Simulation(block, {frames}); }),
                HasSubstr("300 inserted frames; the limit is 200"));
    EXPECT_THAT(
        complaintOf<Error>([&] { Simulation(block, {"bodies.0.model.frames=400", "bodies.0.model.resolution=1000"}); }),
        HasSubstr("4800 unknowns; the limit is 4000"));
}

TEST_F(Library, WarningsReachTheHandler) {
    std::vector<std::string> warnings;
    const Simulation simulation(folder.write("a.json", "{\"supple\": 1, \"bodies\": []} // \xE9"), {},
                                [&](const std::string& message) { warnings.push_back(message); });
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("Windows-1252")));
}

/// The file was saved by the first release, and must never be changed.
TEST(Compatibility, AVersion1SceneReplaysItsTakeWithItsPaint) {
    std::vector<std::string> warnings;
    Simulation simulation(testData("version1.json"), {}, [&](const std::string& one) { warnings.push_back(one); });
    EXPECT_NEAR(simulation.mass("beam"), 8, 0.01) << "it is painted twice as dense as water";
    EXPECT_NEAR(simulation.mass("wedge"), 1, 0.03);
    simulation.runUntil(0.9);
    EXPECT_NEAR(simulation.probe("beam", "tip")[1], 0.1, 0.01) << "the take holds the tip up";
    EXPECT_NEAR(simulation.centreOfMass("wedge")[1], -0.3 + 0.1 / 3, 0.005) << "it lies on the floor";
    while (simulation.probe("beam", "tip")[1] > 0 && simulation.time() < 2) simulation.step();
    EXPECT_THAT(simulation.time(), testing::AllOf(testing::Gt(1), testing::Lt(1.5))) << "it is let go at 1 s";
    EXPECT_NEAR(simulation.vertices("beam").front()[0], 0, 1e-6) << "the painted pin holds its corner";
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("its motion may differ")));
}

}  // namespace
}  // namespace supple
