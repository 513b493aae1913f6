#include <gmock/gmock.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/json.hpp"
#include "core/io/mesh_reader.hpp"
#include "tests/support/mesh_files.hpp"
#include "tests/support/program.hpp"

namespace supple {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using Arguments = std::vector<std::string>;

/// A rubber cantilever, 0.4 m long and 0.1 m square.
constexpr const char* beam = R"({"supple": 1, "bodies": [{
    "name": "beam", "shape": {"box": {"min": [0, 0, 0], "max": [0.4, 0.1, 0.1]}},
    "material": {"young": 2e6, "density": 1000}, "pins": [{"where": {"box": {"min": [-1, -1, -1], "max": [0, 1, 1]}}}],
    "probes": {"tip": [0.4, 0.05, 0.05]}, "model": {"quality": "draft", "resolution": 16}}]})";

class CommandLine : public testing::Test {
protected:
    CommandLine() { folder.write("beam.json", beam); }

    Outcome start(Arguments words, const std::string& program = "supple") {
        words.insert(words.begin(), program);
        return ProgramRun(words, folder.path()).wait();
    }

    Json report(const std::string& file, Arguments words, const std::string& command = "run") {
        words.insert(words.begin(), {command, file, "--report", "-"});
        const Outcome outcome = start(words);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        return parseJson(outcome.out);
    }

    /// One byte for each pixel of each frame.
    std::string greyPixels(const std::string& file) {
        return start({"-v", "error", "-i", "./" + file, "-pix_fmt", "gray", "-f", "rawvideo", "-"}, "ffmpeg").out;
    }

    static double tipHeight(const Json& body) { return body["probes"]["tip"][1]; }

    ScratchFolder folder;
};

TEST_F(CommandLine, HelpAndVersion) {
    EXPECT_THAT(start({"--version"}).out, testing::MatchesRegex("supple [0-9]+\\.[0-9]+\\.[0-9]+\n"));
    EXPECT_THAT(start({"--help"}).out, AllOf(HasSubstr("run"), HasSubstr("verify"), HasSubstr("Exit status")));
    const Outcome help = start({"run", "--help"});
    EXPECT_EQ(help.status, 0);
    for (const char* flag : {"--seconds", "--static", "--set", "--threads", "--report", "--history", "--image",
                             "--video", "--size", "--fps", "--view", "--export", "--save"}) {
        EXPECT_THAT(help.out, HasSubstr(flag));
    }
}

TEST_F(CommandLine, ReportsAFreeFall) {
    const Json result = report("beam.json", {"--seconds", "0.5", "--history", "--set", "bodies.0.pins=[]", "--set",
                                             "bodies.0.placement.translate=[0,2,0]"});
    EXPECT_EQ(result["converged"], true);
    EXPECT_EQ(result["steps"], 30);
    EXPECT_LE(result["step_ms"]["median"], result["step_ms"]["p99"]);
    const Json& body = result["bodies"][0];
    EXPECT_EQ(body["name"], "beam");
    EXPECT_NEAR(body["mass"], 4, 0.04);
    EXPECT_NEAR(body["volume"], 0.004, 4e-5);
    EXPECT_NEAR(body["rest_bounds"]["max"][1], 0.1, 1e-9);
    const double fall = 9.81 * 0.5 * 0.5 / 2;
    EXPECT_NEAR(tipHeight(body), -fall, 0.02 * fall);
    EXPECT_NEAR(body["centre_of_mass"][1], 2.05 - fall, 0.02 * fall);
    EXPECT_NEAR(body["bounds"]["min"][1], 2 - fall, 0.02 * fall);
    ASSERT_EQ(body["history"].size(), 31);
    EXPECT_EQ(body["history"][0]["time"], 0);
    EXPECT_EQ(body["history"][30]["probes"], body["probes"]);
}

TEST_F(CommandLine, AStaticRunExportsItsPoseAndProbes) {
    const Json body = report("beam.json", {"--static", "--export", "pose.OBJ", "--export", "probes.csv"})["bodies"][0];
    const double beamTheory = -3 * 1000 * 9.81 * std::pow(0.4, 4) / (2 * 2e6 * 0.1 * 0.1);
    EXPECT_NEAR(tipHeight(body), beamTheory, -0.2 * beamTheory);
    EXPECT_NEAR(body["pin_force"][1], -9.81 * body["mass"].get<double>(), 1e-6);
    EXPECT_NEAR(readMesh(folder / "pose.OBJ").surface->mesh.bounds().min().y(), body["bounds"]["min"][1], 1e-6);
    EXPECT_THAT(
        readText(folder / "probes.csv"),
        AllOf(testing::StartsWith("time,beam.tip.dx,beam.tip.dy,beam.tip.dz,beam.kinetic_energy,beam.elastic_energy,"
                                  "beam.current_volume,beam.pin_force.x,beam.pin_force.y,beam.pin_force.z\n"),
              HasSubstr(',' + numberText(tipHeight(body)) + ',')));
}

TEST_F(CommandLine, ASavedBareModelRunsTheSameOnAnyNumberOfThreads) {
    folder.write("models/a brick.stl", stlOf(brick({200, 100, 100}), true));
    const Json first =
        report("models/a brick.stl", {"--seconds", "1", "--threads", "1", "--save", "saved.json", "--set",
                                      "bodies.0.model.quality=draft", "--set", "bodies.0.model.resolution=10"});
    EXPECT_NEAR(first["bodies"][0]["bounds"]["min"][1], 0, 0.01) << "it lies on its floor";
    EXPECT_EQ(report("saved.json", {"--seconds", "1", "--threads", "3"})["bodies"], first["bodies"]);
}

TEST_F(CommandLine, ATakeIsReplayedForItsLength) {
    const std::string take = R"(take={"seconds": 0.5, "events": [
        {"time": 0, "body": "beam", "grab": {"rest": [0.4, 0.05, 0.05], "firm": true}},
        {"time": 0, "drag": {"to": [0.39, 0.15, 0.05], "seconds": 0.2}}]})";
    const Json result = report("beam.json", {"--set", take});
    EXPECT_EQ(result["steps"], 30);
    EXPECT_NEAR(tipHeight(result["bodies"][0]), 0.1, 0.01);
}

TEST_F(CommandLine, PicturesAndVideosShowTheMotion) {
    constexpr std::size_t pixels = 96 * 64;
    const std::string video = "it's 100% $HOME.mp4";
    report("beam.json", {"--seconds", "0.25", "--fps", "20", "--size", "96x64", "--video", video, "--image", "end.png",
                         "--set", "bodies.0.material.young=5e4", "--set", "time_step=0.004", "--orbit", "-20,10"});
    const std::string image = greyPixels("end.png");
    ASSERT_EQ(image.size(), pixels);
    EXPECT_GT(std::set(image.begin(), image.end()).size(), 30) << "shades of grey";
    const std::string frames = greyPixels(video);
    ASSERT_THAT(frames.size(), testing::AnyOf(5 * pixels, 6 * pixels)) << "timed by the simulation, not by its steps";
    int changed = 0;
    for (std::size_t pixel = 0; pixel < pixels; ++pixel) {
        const int difference =
            static_cast<unsigned char>(frames[pixel]) - static_cast<unsigned char>(frames[4 * pixels + pixel]);
        if (std::abs(difference) > 20) ++changed;
    }
    EXPECT_GT(changed, 50);
}

TEST_F(CommandLine, VerifyFindsAPoorModelWorseThanAGoodOne) {
    const Json good =
        report("beam.json", {"--set", "bodies.0.model.quality=normal", "--image", "map.png", "--size", "96x64"},
               "verify")["bodies"][0];
    const Json poor = report("beam.json", {"--set", "bodies.0.model.frames=1", "--set", "bodies.0.model.modes=0"},
                             "verify")["bodies"][0];
    EXPECT_LT(good["relative_error"], 0.05);
    EXPECT_GT(poor["relative_error"], 0.2);
    EXPECT_GT(good["full_dofs"], good["dofs"]);
    EXPECT_EQ(greyPixels("map.png").size(), 96 * 64);
    EXPECT_THAT(start({"verify", "beam.json"}).out, HasSubstr("% of the displacement"));
    EXPECT_EQ(start({"verify", "beam.json", "--set", "gravity=[0,0,0]"}).status, 2);
}

TEST_F(CommandLine, VerifyUsesTheContactForcesOfTheSceneAtRest) {
    const Json lying = report("beam.json",
                              {"--set", "bodies.0.pins=[]", "--set", "bodies.0.model.quality=normal", "--set",
                               R"(colliders=[{"plane": {"point": [0, 0, 0], "normal": [0, 1, 0]}}])"},
                              "verify")["bodies"][0];
    EXPECT_EQ(lying["touched"], true);
    EXPECT_GT(lying["largest_displacement"], 0);
    EXPECT_EQ(report("beam.json", {}, "verify")["bodies"][0]["touched"], false);
}

TEST_F(CommandLine, CompareMeasuresEveryMethod) {
    const Json methods =
        report("beam.json", {"--seconds", "0.05", "--set", "bodies.0.model.resolution=8"}, "compare")["methods"];
    ASSERT_EQ(methods.size(), 9);
    for (const Json& method : methods) {
        EXPECT_GT(method["dofs"], 0) << method;
        EXPECT_GT(method["step_ms"], 0) << method;
        EXPECT_LT(method["relative_error"], 0.9) << method;
    }
    EXPECT_LT(methods[0]["relative_error"], methods[1]["relative_error"]);
    EXPECT_THAT(start({"compare", "beam.json", "--body", "bean"}).err,
                AllOf(HasSubstr("beam.json"), HasSubstr("bean")));
}

TEST_F(CommandLine, NoEquilibriumIsAFailureThatIsStillReported) {
    const Outcome outcome =
        start({"run", "beam.json", "--static", "--set", "bodies.0.pins=[]", "--report", "-", "--export", "pose.obj"});
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.err, HasSubstr("beam.json: "));
    EXPECT_EQ(parseJson(outcome.out)["converged"], false);
    EXPECT_THAT(folder.names(), ElementsAre("beam.json"));
}

TEST_F(CommandLine, BadInputIsRefusedBeforeTheRun) {
    const std::vector<std::pair<Arguments, std::string>> cases{
        {{"--secnods", "1"}, "did you mean --seconds?"},
        {{"--static"}, "excludes"},
        {{"other.json"}, "one FILE is expected"},
        {{"--size", "big"}, "--size: expected"},
        {{"--fps", "nan"}, "--fps: expected"},
        {{"--threads", "0"}, "--threads: expected"},
        {{"--view", "x-ray"}, "--view: expected"},
        {{"--overlay", "frames,bones"}, "\"bones\""},
        {{"--history"}, "--report"},
        {{"--export", "a.fbx"}, "a.fbx: unknown format"},
        {{"--export", "a_###.obj"}, "the limit is 100000"},
        {{"--export", "a.pc2", "--export", "a_mesh.obj"}, "two outputs"},
        {{"--export", "a.glb", "--joints", "0"}, "--joints: expected"},
        {{"--rigid-bones"}, "--export"},
        {{"--image", "a.doc"}, "a.doc"},
        {{"--video", "absent/a.mp4"}, "absent"},
        {{"--report", "absent/a.json"}, "absent/a.json: cannot be written"},
        {{"--report", "./beam.json"}, "an input of the run"},
        {{"--report", "a.json", "--save", "./a.json"}, "two outputs"},
        {{"--save", "a.obj"}, "must end in .json"},
        {{"--set", "bodies.0.material.yuong=1"}, "beam.json: bodies.0.material: unknown key"}};
    for (auto [words, message] : cases) {
        words.insert(words.begin(), {"run", "beam.json", "--seconds", "1000000"});
        const Outcome outcome = start(words);
        EXPECT_EQ(outcome.status, 2) << message;
        EXPECT_THAT(outcome.err, HasSubstr(message));
        EXPECT_EQ(outcome.out, "");
    }
    EXPECT_THAT(start({"run", "gone.obj"}).err, HasSubstr("gone.obj: no such file"));
    EXPECT_THAT(start({"beam.json", "--video", "a.mp4"}).err, HasSubstr("supple run FILE"));
    EXPECT_THAT(folder.names(), ElementsAre("beam.json"));
    EXPECT_EQ(readText(folder / "beam.json"), beam);
}

TEST_F(CommandLine, WithoutOpenGlAPictureIsRefusedBeforeTheRun) {
    const std::string program = std::filesystem::read_symlink("/proc/self/exe").replace_filename("supple");
    for (const char* flag : {"--image", "--video"}) {
        const Outcome outcome = start({"__EGL_VENDOR_LIBRARY_FILENAMES=no-driver.json", program, "run", "beam.json",
                                       "--seconds", "1000000", flag, "a.png"},
                                      "env");
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(outcome.err, HasSubstr("need OpenGL 3.3"));
    }
    EXPECT_THAT(folder.names(), ElementsAre("beam.json"));
}

}  // namespace
}  // namespace supple
