#include "tests/formats/parsers.hpp"

#include <nlohmann/json.hpp>

#include "core/io/mesh/preflight.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/io/rig/bvh_reader.hpp"
#include "core/io/scene_json.hpp"
#include "tests/support/mesh_files.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/test_data.hpp"

namespace supple {
namespace {

using namespace std::string_literals;

void promise(bool kept, const char* what) {
    if (!kept) throw std::logic_error(what);
}

void parseText(const std::string& bytes) {
    const std::string text = decodeText(bytes);
    bool guessed = false;
    decodeText("text" + text, &guessed);
    promise(!guessed && text.find('\r') == std::string::npos, "decoded text is UTF-8 with plain line ends");
}

/// Random paths must not lead out of the test's own folder.
void refusePaths(const Json& value) {
    if (value.is_string() && value.get<std::string>().find_first_of("/\\") != std::string::npos)
        throw InputError("a path");
    if (value.is_primitive()) return;
    for (const Json& item : value) refusePaths(item);
}

void readAndSave(const Json& document) {
    static MeshLibrary meshes;
    static const ReadContext context{testData("."), meshes};
    refusePaths(document);
    const std::string saved = formatJson(toJson(readScene(JsonValue(document), context), context.folder));
    try {
        const Json reopened = parseJson(saved);
        promise(formatJson(toJson(readScene(JsonValue(reopened), context), context.folder)) == saved,
                "a saved scene reads back the same");
    } catch (const InputError& error) {
        throw std::logic_error("a saved scene is refused: "s + error.what());
    }
}

void parseOverride(const std::string& assignment) {
    Json document = parseJson(R"({"supple": 1, "bodies": [{"shape": {"sphere": {"radius": 1}}}]})");
    applyOverride(document, assignment);
    readAndSave(document);
}

void parseMotion(const std::string& bytes) {
    const Capture capture = parseBvh(decodeText(bytes));
    promise(capture.frames() > 0 && capture.frameTime > 0, "a motion has frames");
    for (int joint = 0; joint < count(capture.joints); ++joint) {
        promise(capture.joints[joint].parent < joint, "parents come first");
    }
    for (int pose = 0; pose < count(capture.rotations); ++pose) {
        promise(capture.translations.at(pose).allFinite() && capture.rotations[pose].coeffs().allFinite(),
                "poses are finite");
    }
}

Parser meshChecks(const std::string& name, std::vector<std::string> seeds) {
    const auto parse = [extension = '.' + name](const std::string& bytes) {
        checkMeshHeader(bytes, bytes.size(), extension);
        promise(prepareMeshFile(bytes, extension).size() <= 4 * bytes.size() + 1, "preparing a file does not swell it");
    };
    return {name, parse, std::move(seeds)};
}

}  // namespace

std::vector<std::string> exampleScenes() {
    std::vector<std::string> scenes;
    for (const Json& part : parseJson(readText(testData("examples.json")))) {
        Json scene = parseJson(R"({"supple": 1, "bodies": []})");
        scene.update(part);
        scenes.push_back(scene.dump());
    }
    return scenes;
}

std::vector<Parser> parsers() {
    const Mesh mesh = brick();
    std::vector<std::string> scenes = exampleScenes();
    scenes.push_back(readText(testData("version1.json")));
    return {
        {"text", parseText, {"a é\r\n🐰", "\xEF\xBB\xBFz", "caf\xE9", asUtf16("a\nb"), "\xFF\xFE\0\0a\0\0\0"s}},
        {"scene", [](const std::string& bytes) { readAndSave(parseJson(decodeText(bytes))); }, scenes},
        {"override",
         parseOverride,
         {"bodies.0.name=a", "bodies.0=null", R"(colliders.0={"plane": {}})", "time_step=1e-3"}},
        {"bvh", parseMotion, {readBytes(testData("nod.bvh"))}},
        meshChecks("obj", {objOf(mesh), "v .5 0 0\nv 1 0 0\nv 0 1 0\nf 1//1 2//1 3//1"}),
        meshChecks("off", {offOf(mesh)}),
        meshChecks("ply", {plyOf(mesh, false), plyOf(mesh, true)}),
        meshChecks("stl", {stlOf(mesh, false), stlOf(mesh, true)}),
    };
}

}  // namespace supple
