#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <random>

#include "core/base/error.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/paths.hpp"
#include "core/io/probe_table.hpp"
#include "core/io/text.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(AtomicFile, TheOldFileStaysUntilTheCommit) {
    const ScratchFolder folder;
    const fs::path path = folder.write("a.txt", "old");
    {
        AtomicFile abandoned(path);
        abandoned.write("half");
        EXPECT_EQ(readBytes(path), "old");
    }
    EXPECT_THAT(folder.names(), ElementsAre("a.txt"));
    writeFile(path, "new");
    EXPECT_EQ(readBytes(path), "new");
    EXPECT_THAT(folder.names(), ElementsAre("a.txt"));
}

TEST(AtomicFile, AnotherWriterCanFillIt) {
    const ScratchFolder folder;
    AtomicFile file(folder / "100% film.mp4");
    EXPECT_EQ(file.temporaryPath().extension(), ".mp4");
    std::ofstream(file.temporaryPath()) << "frames";
    file.commit();
    EXPECT_EQ(readBytes(folder / "100% film.mp4"), "frames");
}

TEST(AtomicFile, KeepsLinksAndPermissions) {
    const ScratchFolder folder;
    const fs::path real = folder.write("real", "old");
    const fs::perms ownerOnly = fs::perms::owner_read | fs::perms::owner_write;
    fs::permissions(real, ownerOnly);
    fs::create_symlink(real, folder / "link");
    writeFile(folder / "link", "new");
    EXPECT_TRUE(fs::is_symlink(folder / "link"));
    EXPECT_EQ(readBytes(real), "new");
    EXPECT_EQ(fs::status(real).permissions(), ownerOnly);
}

TEST(AtomicFile, SaysWhyItCannotWrite) {
    const ScratchFolder folder;
    EXPECT_THAT(complaintOf<OutputError>([&] { checkWritable(folder / "absent/a.txt"); }),
                AllOf(HasSubstr("absent/a.txt"), HasSubstr("folder does not exist")));
    EXPECT_THAT(complaintOf<OutputError>([&] { checkWritable(folder.path()); }), HasSubstr("it is a folder"));
    checkWritable(folder / "fine.txt");
    EXPECT_TRUE(folder.names().empty());
}

TEST(AtomicFile, AWriteThatRunsOutOfRoomLosesNothing) {
    const ScratchFolder folder;
    const fs::path path = folder.write("a.txt", "old");
    rlimit usual{};
    ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &usual), 0);
    const rlimit tight{1000, usual.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &tight), 0);
    const std::string complaint = complaintOf<OutputError>([&] { writeFile(path, std::string(5000, 'x')); });
    ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &usual), 0);
    EXPECT_THAT(complaint, HasSubstr("a.txt: cannot be written"));
    EXPECT_EQ(readBytes(path), "old");
    EXPECT_THAT(folder.names(), ElementsAre("a.txt"));
}

TEST(AtomicFile, KillingTheWriterLeavesTheOldOrTheNewFileWhole) {
    const ScratchFolder folder;
    const std::array versions{std::string(400'000, 'a'), std::string(300'000, 'b')};
    const fs::path path = folder.write("scene.json", versions[0]);
    std::mt19937 random(7);
    for (int trial = 0; trial < 20; ++trial) {
        const pid_t writer = fork();
        ASSERT_GE(writer, 0);
        if (writer == 0) {
            for (int save = 1; save < 1000; ++save) writeFile(path, versions[save % 2]);
            _exit(0);
        }
        usleep(random() % 8000);
        kill(writer, SIGKILL);
        waitpid(writer, nullptr, 0);
        const std::string found = readBytes(path);
        EXPECT_TRUE(found == versions[0] || found == versions[1]) << found.size() << " bytes";
    }
}

TEST(Text, EveryEncodingGivesTheSameText) {
    for (const std::string& bytes :
         {"a é\nb"s, "\xEF\xBB\xBF"s + "a é\r\nb", "a \xE9\rb"s, "\xFF\xFE"s + "a\0 \0\xE9\0\r\0\n\0b\0"s,
          "\xFE\xFF\0a\0 \0\xE9\0\n\0b"s, "a\0 \0\xE9\0\n\0b\0"s, "\0a\0 \0\xE9\0\n\0b"s,
          "\xFF\xFE\0\0a\0\0\0 \0\0\0\xE9\0\0\0\n\0\0\0b\0\0\0"s}) {
        EXPECT_EQ(decodeText(bytes), "a é\nb") << testing::PrintToString(bytes);
    }
    EXPECT_EQ(decodeText("\xFF\xFE\x3D\xD8\x30\xDC"), "🐰");
    EXPECT_EQ(decodeText("\x80\x81"), "€\uFFFD");
}

TEST(Text, ReadingNamesTheFileAndTheCause) {
    const ScratchFolder folder;
    EXPECT_THAT(complaintOf<InputError>([&] { readText(folder / "gone.txt"); }), HasSubstr("gone.txt: no such file"));
    EXPECT_THAT(complaintOf<InputError>([&] { readText(folder.path()); }), HasSubstr("is a folder"));
}

TEST(Text, SuggestsOnlyWordsThatAreNear) {
    constexpr auto words = std::to_array<std::string_view>({"law", "young", "poisson", "density"});
    EXPECT_EQ(nearestWord("yuong", words), "young");
    EXPECT_EQ(nearestWord("Youngs_modulus", words), "young");
    EXPECT_EQ(nearestWord("poison", words), "poisson");
    EXPECT_EQ(nearestWord("temperature", words), "");
}

TEST(Paths, FindsCompanionsNamedOnAnotherComputer) {
    const ScratchFolder folder;
    const fs::path skin = folder.write("model/Maps/My Skin.PNG", "");
    const fs::path eyes = folder.write("textures/eyes.png", "");
    for (const char* reference : {"Maps/My Skin.PNG", R"(.\maps\my skin.png)", R"(C:\Art\Maps\My Skin.PNG)",
                                  "/Users/art/maps/My Skin.PNG", "file:///art/Maps/My%20Skin.PNG"}) {
        EXPECT_EQ(findCompanion(folder / "model", reference), skin) << reference;
    }
    EXPECT_EQ(fs::canonical(findCompanion(folder / "model", R"(D:\eyes.png)").value()), eyes);
    EXPECT_EQ(findCompanion(folder / "model", "teeth.png"), std::nullopt);
}

TEST(ProbeTable, NamesStayTextAndAbsentProbesLeaveGaps) {
    ProbeTable table;
    table.addRow(0);
    table.set("beam", "tip", {0, 0, 0});
    table.addRow(0.5);
    table.set("=1+1", "a \"b\", c", {1, -2.5, 1e-7});
    EXPECT_EQ(table.csv(),
              "time,beam.tip.dx,beam.tip.dy,beam.tip.dz,"
              R"("'=1+1.a ""b"", c.dx","'=1+1.a ""b"", c.dy","'=1+1.a ""b"", c.dz")"
              "\n0,0,0,0,,,\n0.5,,,,1,-2.5,1e-07\n");
}

}  // namespace
}  // namespace supple
