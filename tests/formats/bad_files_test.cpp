#include <gmock/gmock.h>
#include <sys/wait.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <random>

#include "core/format/scene_file.hpp"
#include "core/io/isolate.hpp"
#include "core/io/json.hpp"
#include "core/io/paths.hpp"
#include "tests/formats/parsers.hpp"
#include "tests/support/mesh_files.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;

/// One to three of the faults that files have: a changed byte, a cut, a lost or repeated run, or an extreme number.
std::string damaged(std::string bytes, std::mt19937& random) {
    const std::array extremes{"-1"s,    "0"s,   "4294967295"s,      "99999999999999999999"s,
                              "1e400"s, "nan"s, "\xFF\xFF\xFF\x7F"s};
    for (unsigned faults = 1 + random() % 3; faults > 0 && !bytes.empty(); --faults) {
        const std::size_t at = random() % bytes.size();
        const std::size_t run = 1 + random() % 16;
        const unsigned fault = random() % 5;
        if (fault == 0) bytes[at] = static_cast<char>(random());
        if (fault == 1) bytes.resize(at);
        if (fault == 2) bytes.erase(at, run);
        if (fault == 3) bytes.insert(at, bytes.substr(at, run));
        if (fault == 4) {
            bytes.replace(std::min(bytes.find_first_of("0123456789", at), bytes.size()), 1,
                          extremes[run % extremes.size()]);
        }
    }
    return bytes;
}

TEST(Parsers, DamagedInputIsReadSoundlyOrRefused) {
    for (const Parser& parser : parsers()) {
        SCOPED_TRACE(parser.name);
        for (const std::string& seed : parser.seeds) EXPECT_NO_THROW(parser.parse(seed));
        std::mt19937 random(8);
        for (int trial = 0; trial < 1500; ++trial) {
            const std::string bytes = damaged(parser.seeds[trial % parser.seeds.size()], random);
            EXPECT_NO_THROW(complaintOf<InputError>([&] { parser.parse(bytes); })) << testing::PrintToString(bytes);
        }
    }
}

std::string endOf(const Isolated& work) {
    return complaintOf<InputError>([&] { runIsolated(work, {}); });
}

TEST(Isolation, TheResultAndTheWarningsComeBack) {
    std::string warnings;
    const std::string large(3'000'000, 'x');
    const auto work = [&](const Progress& progress, Allowance& /*allowance*/) {
        progress.warn("careful");
        return large + '\0';
    };
    EXPECT_TRUE(runIsolated(work, {.onWarning = [&](const std::string& text) { warnings += text; }}) == large + '\0');
    EXPECT_EQ(warnings, "careful");
}

TEST(Isolation, ACrashAnEndlessLoopAndAGiantAllocationAreRefusals) {
    EXPECT_THAT(endOf([](const Progress&, Allowance&) -> std::string { std::abort(); }), HasSubstr("crashed"));
    EXPECT_THAT(endOf([](const Progress&, Allowance& allowance) -> std::string {
                    allowance.grant(1'000'000, 0.02);
                    while (true) getppid();
                }),
                HasSubstr("too long"));
    EXPECT_THAT(endOf([](const Progress&, Allowance& allowance) {
                    allowance.grant(1'000'000, 60);
                    return std::string(500'000'000, 'x');
                }),
                HasSubstr("not enough memory"));
    EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "no child is left";
}

TEST(Isolation, AStopEndsWorkThatNeverLooks) {
    std::stop_source source;
    const Progress progress{.stop = source.get_token(), .onWarning = [&](const auto&) { source.request_stop(); }};
    const auto work = [](const Progress& inner, Allowance& /*allowance*/) -> std::string {
        inner.warn("started");
        while (true) pause();
    };
    EXPECT_THROW(runIsolated(work, progress), Cancelled);
    EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "no child is left";
}

TEST(AssimpTestModels, EachIsReadOrRefusedByName) {
    const fs::path models = "/usr/share/assimp/models";
    if (!exists(models)) GTEST_SKIP() << "install assimp-testmodels";
    const std::vector<std::string> extensions = meshExtensions();
    int read = 0;
    for (const auto& entry : fs::recursive_directory_iterator(models)) {
        if (!entry.is_regular_file() || entry.file_size() > 300'000) continue;
        if (!std::ranges::binary_search(extensions, extensionOf(entry.path()))) continue;
        try {
            const ImportedMesh mesh = readMesh(entry.path());
            EXPECT_TRUE(mesh.surface->mesh.bounds().sizes().allFinite()) << entry.path();
            EXPECT_EQ(mesh.surface->normals.size(), mesh.surface->mesh.positions.size()) << entry.path();
            ++read;
        } catch (const InputError& error) {
            EXPECT_THAT(error.what(), AllOf(HasSubstr(entry.path().string()), testing::Not(HasSubstr("its reader"))));
        }
    }
    EXPECT_GT(read, 200);
}

class AwkwardFiles : public testing::Test {
protected:
    /// With a `size`, the file is padded with zeros that take no room on the disk.
    std::string refusal(const fs::path& name, const std::string& bytes, std::uintmax_t size = 0) {
        const fs::path path = folder.write(name, bytes);
        if (size > 0) fs::resize_file(path, size);
        return complaintOf<InputError>([&] { openScene(path); });
    }

    static std::string repeated(const std::string& item, int times) {
        std::string text = item;
        for (int more = 1; more < times; ++more) text += ',' + item;
        return text;
    }

    ScratchFolder folder;
};

TEST_F(AwkwardFiles, PastALimitTheLimitIsNamed) {
    EXPECT_THAT(refusal("a.obj", "v", 2'000'000'001), HasSubstr("a.obj: the file is larger than the limit of 2000 MB"));
    EXPECT_THAT(refusal("a.json", "{", 250'000'001), HasSubstr("a.json: the file is larger than the limit of 250 MB"));
    std::string stl(80, ' ');
    appendRaw(stl, 30'000'000);
    for (const std::string& complaint :
         {refusal("a.stl", stl, 1'500'000'084), refusal("a.ply", "ply\nelement face 30000000\n", 1'000'000'000),
          refusal("a.off", "OFF\n3 30000000 0\n")}) {
        EXPECT_THAT(complaint, HasSubstr("30000000 triangles, and the limit is 20000000"));
    }
    EXPECT_THAT(refusal("b.json", std::string(65, '[')), HasSubstr("more than 64 deep"));
    std::string keys = "{";
    for (int key = 0; key <= 10'000; ++key) keys += '"' + std::to_string(key) + "\": 0,";
    EXPECT_THAT(refusal("c.json", keys), HasSubstr("more than 10000 keys"));
    EXPECT_THAT(refusal("d.json", R"({"supple": 1, "bodies": [)" + repeated("{}", 1001) + "]}"),
                HasSubstr("bodies: has 1001 items, and the limit is 1000"));
}

TEST_F(AwkwardFiles, AFileThatOverflowsTheStackOfItsReaderIsRefused) {
    constexpr int depth = 100'000;
    std::string gltf = R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [)";
    for (int node = 1; node <= depth; ++node) gltf += R"({"children": [)" + std::to_string(node) + "]},";
    EXPECT_THAT(refusal("deep.gltf", gltf + "{}]}"), HasSubstr("deep.gltf: "));
}

TEST_F(AwkwardFiles, DecimalCommasAreReadInMeshesAndNamedInScenes) {
    std::string obj = objOf(brick({0.5, 0.25, 1.5}));
    std::ranges::replace(obj, '.', ',');
    EXPECT_EQ(readMesh(folder.write("a.obj", obj)).surface->mesh.bounds().max(), Vec3(0.5, 0.25, 1.5));
    for (const std::string value : {R"("time_step": 0,01)", R"("time_step": "0,01")", R"("gravity": [0, -9,81, 0])"}) {
        EXPECT_THAT(refusal("a.json", R"({"supple": 1, "bodies": [], )" + value + "}"),
                    AllOf(HasSubstr("decimal"), HasSubstr("point")));
    }
}

TEST_F(AwkwardFiles, ANameIsFoundFromItsSpellingInALegacyCodePage) {
    const std::vector<std::pair<std::string, std::string>> names{{"кожа.png", "\xEA\xEE\xE6\xE0.png"},
                                                                 {"肌.png", "\x94\xA7.png"},
                                                                 {"皮肤.png", "\xC6\xA4\xB7\xF4.png"},
                                                                 {"caf\xE9.png", "caf\xE9.png"}};
    for (const auto& [onDisk, inFile] : names) {
        const fs::path texture = folder.write(onDisk, "");
        EXPECT_EQ(findCompanion(folder.path(), decodeText(inFile)), texture);
    }
}

TEST_F(AwkwardFiles, AModelWhoseNameIsNotUtf8SurvivesSaving) {
    saveScene(openScene(folder.write("mod\xE8le.obj", objOf(brick()))), folder / "saved.json");
    EXPECT_EQ(openScene(folder / "saved.json").bodies.at(0).name, "modèle");
}

TEST_F(AwkwardFiles, AProgramsOwnFormatIsToldHowToExport) {
    EXPECT_THAT(refusal("a.MAX", "anything"), AllOf(HasSubstr("3ds Max"), HasSubstr("glTF")));
}

}  // namespace
}  // namespace supple
