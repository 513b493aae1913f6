#include <gmock/gmock.h>

#include <csignal>

#include "tests/support/program.hpp"

namespace supple {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Output {
    const char* flag;
    const char* name;
    const char* firstFile = name;  ///< Of a sequence.
};

void PrintTo(const Output& output, std::ostream* stream) {
    *stream << output.name;
}

/// Runs the program itself, since only there do all the writers meet.
class EveryOutput : public testing::TestWithParam<Output> {
protected:
    EveryOutput() {
        // The long name makes even the scene and the table too large for the limit below.
        folder.write("ball.json", R"({"supple": 1, "bodies": [{"shape": {"sphere": {"radius": 0.1}}, "spin": [0, 0, 3],
            "model": {"quality": "draft", "resolution": 6}, "probes": {")" +
                                      std::string(1100, 'p') + R"(": [0, 0, 0]}}]})");
        folder.write(GetParam().firstFile, "old");
    }

    /// `prefix` is a line of shell that comes first.
    ProgramRun start(const std::string& prefix, const char* seconds) {
        return {{"sh", "-c", prefix + R"(; exec "$0" "$@")", ProgramRun::supple(), "run", "ball.json", "--seconds",
                 seconds, "--size", "160x120", GetParam().flag, GetParam().name},
                folder.path()};
    }

    void expectNothingChanged() {
        EXPECT_THAT(folder.names(), ElementsAre(GetParam().firstFile, "ball.json"));
        EXPECT_EQ(readBytes(folder / GetParam().firstFile), "old");
    }

    ScratchFolder folder;
};

TEST_P(EveryOutput, AFailedWriteIsReportedAndKeepsTheOldFile) {
    const Outcome outcome = start("ulimit -f 2", "0.2").wait();
    EXPECT_EQ(outcome.status, 2) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("supple: a"));
    expectNothingChanged();
}

TEST_P(EveryOutput, ACancelKeepsTheOldFile) {
    if (GetParam().flag == std::string("--save")) {
        // It is written before the first step, so the run is stopped while its model is built.
        folder.write(
            "ball.json",
            R"({"supple": 1, "bodies": [{"shape": {"sphere": {"radius": 1}}, "model": {"quality": "fine"}}]})");
    }
    ProgramRun program = start(":", "1000");
    program.waitUntilItCatches(SIGTERM);
    usleep(300'000);
    kill(program.process(), SIGTERM);
    EXPECT_EQ(program.wait().status, -SIGTERM);
    expectNothingChanged();
}

INSTANTIATE_TEST_SUITE_P(Kinds, EveryOutput,
                         testing::Values(Output{"--save", "a.json"}, Output{"--report", "a.json"},
                                         Output{"--export", "a.glb"}, Output{"--export", "a.gltf"},
                                         Output{"--export", "a.obj"}, Output{"--export", "a#.obj", "a0.obj"},
                                         Output{"--export", "a.pc2"}, Output{"--export", "a.vtu"},
                                         Output{"--export", "a#.vtu", "a0.vtu"}, Output{"--export", "a.csv"},
                                         Output{"--image", "a.png"}, Output{"--image", "a.jpg"},
                                         Output{"--video", "a.mp4"}, Output{"--video", "a.webm"},
                                         Output{"--video", "a.gif"}, Output{"--video", "a.png", "a_0000.png"}));

}  // namespace
}  // namespace supple
