// The options that other programs, such as the Blender add-on, rely on.

#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace supple {
namespace {

TEST(ForHosts, ProgressComesAsLinesAndACacheHasTheFilesVertices) {
    const ScratchFolder folder;
    folder.write("corner.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    const auto exporting = [&](const std::string& name) {
        return ProgramRun({"supple", "run", "corner.obj", "--seconds", "0.1", "--set", "bodies.0.model.quality=draft",
                           "--progress", "--source-mesh", "--export", name},
                          folder.path())
            .wait();
    };
    const Outcome cached = exporting("a.pc2");
    ASSERT_EQ(cached.status, 0) << cached.err;
    EXPECT_THAT(cached.err, testing::StartsWith("supple: progress: Reading corner.obj 0%\n"));
    EXPECT_EQ(file_size(folder / "a.pc2"), 32 + 7 * 4 * 12) << "a header, and seven frames of four points";
    const Outcome skinned = exporting("a.glb");
    EXPECT_EQ(skinned.status, 2);
    EXPECT_THAT(skinned.err, testing::HasSubstr("--source-mesh needs an --export that is .pc2 or .obj"));
}

}  // namespace
}  // namespace supple
