#include "api/supple/simulation.hpp"

#include <gmock/gmock.h>

#include "tests/support/scratch_folder.hpp"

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
}

TEST_F(Library, MistakesAreErrorsThatSayWhy) {
    EXPECT_THAT(complaintOf<Error>([&] { Simulation(folder / "gone.obj"); }), HasSubstr("gone.obj: no such file"));
    Simulation simulation(block);
    EXPECT_THAT(complaintOf<Error>([&] { return simulation.mass("ball"); }), HasSubstr("no body is called \"ball\""));
    EXPECT_THAT(complaintOf<Error>([&] { return simulation.probe("block", "tip"); }), HasSubstr("no probe"));
    EXPECT_THAT(complaintOf<Error>([&] { simulation.apply(R"({"relase": {}})"); }), HasSubstr("\"release\""));
}

TEST_F(Library, WarningsReachTheHandler) {
    std::vector<std::string> warnings;
    const Simulation simulation(folder.write("a.json", "{\"supple\": 1, \"bodies\": []} // \xE9"), {},
                                [&](const std::string& message) { warnings.push_back(message); });
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("Windows-1252")));
}

}  // namespace
}  // namespace supple
