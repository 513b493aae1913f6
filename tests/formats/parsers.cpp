#include "tests/formats/parsers.hpp"

#include <zlib.h>

#include <nlohmann/json.hpp>

#include "core/format/record_json.hpp"
#include "core/io/fbx/fbx_skeleton.hpp"
#include "core/io/gltf/gltf_reader.hpp"
#include "core/io/mesh/preflight.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/io/rig/bvh_reader.hpp"
#include "core/io/tets/tet_formats.hpp"
#include "core/io/volume/volume_reader.hpp"
#include "tests/support/character_files.hpp"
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
    const std::string saved = formatJson(toJson(readScene(JsonValue(document), context), {context.folder}));
    try {
        const Json reopened = parseJson(saved);
        promise(formatJson(toJson(readScene(JsonValue(reopened), context), {context.folder})) == saved,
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

void checkNodes(const SourceScene& scene) {
    for (int node = 0; node < count(scene.nodes); ++node)
        promise(scene.nodes[node].parent < node, "parents come first");
    for (const Clip& clip : scene.clips)
        promise(scene.places(&clip, 0.5).size() == clip.tracks.size(), "each node has a track");
}

void parseGltf(const std::string& bytes) {
    GltfDocument document("/absent/a.gltf", bytes);
    checkNodes(readGltf(document, {}));
}

void parseScan(const std::string& bytes) {
    const Volume volume = parseVolume(bytes);
    promise(count(volume.codes) == volume.size.prod(), "each voxel has a code");
    promise(std::ranges::max(volume.codes) < count(volume.levels), "each code has a value");
    promise(volume.toSpace.matrix().allFinite(), "a volume has a place");
}

/// `sample` is a NRRD file's text.
std::vector<std::string> scanSeeds(const std::string& sample) {
    const std::string voxels = "\1\2\0\1\1\1\2\2"s;
    std::string packed(100, '\0');
    uLongf size = packed.size();
    compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(voxels.data()),
             voxels.size());
    packed.resize(size);

    std::string nifti;
    const auto put = [&](std::size_t offset, auto... numbers) {
        nifti.resize(offset);
        (appendRaw(nifti, numbers), ...);
    };
    put(0, 348);
    put(40, std::array<std::int16_t, 4>{3, 2, 2, 2});
    put(70, std::array<std::int16_t, 2>{2, 8}, std::int16_t{0}, 1.F, 1.F, 2.F, 4.F);
    put(108, 432.F);
    put(252, std::array<std::int16_t, 2>{1, 0});
    put(344, 'n', '+', '1', '\0', 1, 80, 30);
    nifti += R"(<Label Key="1" Red="1" Green="0" Blue="0"><![CDATA[bone]]></Label>)";
    nifti.resize(432);

    const std::string meta =
        "NDims = 3\nDimSize = 2 2 2\nElementType = MET_UCHAR\nElementSpacing = 1 2 4\n"
        "TransformMatrix = 1 0 0 0 1 0 0 0 1\nOffset = 1 2 3\n";
    const std::string layered =
        "NRRD0004\ntype: uchar\ndimension: 4\nsizes: 2 2 2 1\nkinds: list domain domain domain\nspace: LPS\n"
        "space directions: none (1,0,0) (0,1,0) (0,0,2)\nspace origin: (1,2,3)\nencoding: raw\n"
        "Segment0_Name:=a\nSegment0_Layer:=0\nSegment0_LabelValue:=1\nSegment0_Color:=1 0 0\n"
        "Segment1_Name:=b\nSegment1_Layer:=1\nSegment1_LabelValue:=1\n\n";
    const std::string hex =
        "NRRD0004\ntype: float\ndimension: 3\nsizes: 2 1 1\nendian: big\nline skip: 0\nbyte skip: 0\n"
        "encoding: hex\n\n3f800000 40200000";
    return {sample,
            layered + voxels,
            hex,
            meta + "ElementDataFile = LOCAL\n" + voxels,
            meta + "CompressedData = True\nElementDataFile = LOCAL\n" + packed,
            nifti + voxels};
}

void checkTets(const TetMesh& read) {
    const TetMesh mesh = tidied(read);
    for (const Tet& tet : mesh.tets) promise(mesh.edges(tet).determinant() > 0, "volumes are positive");
    promise(boundaryOf(mesh).triangles.size() <= 4 * mesh.tets.size(), "the boundary is made of faces");
}

/// The .node file, a bar, and the .ele file.
void parseTetGenPair(const std::string& bytes) {
    const std::size_t bar = std::min(bytes.find('|'), bytes.size());
    checkTets(parseTetGen(bytes.substr(0, bar), bytes.substr(std::min(bar + 1, bytes.size()))));
}

std::vector<std::string> gmshSeeds() {
    std::string binary = "$MeshFormat\n2.2 1 8\n\1\0\0\0\n$EndMeshFormat\n$Nodes\n4\n"s;
    for (int node = 1; node <= 4; ++node) {
        appendRaw(binary, node);
        for (int axis = 1; axis <= 3; ++axis) appendRaw(binary, node == axis ? 1.0 : 0.0);
    }
    binary += "\n$EndNodes\n$Elements\n1\n";
    appendRaw(binary, std::array{4, 1, 0, 1, 1, 2, 3, 4});
    return {readBytes(testData("corner.msh")), binary + "\n$EndElements\n",
            "$NOD\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n$ENDNOD\n$ELM\n1\n1 4 1 1 4 1 2 3 4\n$ENDELM\n",
            "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 4 1 4\n3 1 0 4\n1 2 3 4\n0 0 0\n1 0 0\n0 1 0\n0 0 "
            "1\n$EndNodes\n"
            "$Elements\n1 1 1 1\n3 1 4 1\n1 1 2 3 4\n$EndElements\n"};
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
        {"fbx",
         [](const std::string& bytes) { checkNodes(FbxSkeleton(parseFbx(bytes), {}, {}).scene()); },
         {FbxBrick().text()}},
        {"gltf", parseGltf, {GltfBrick().json.dump()}},
        {"volume", parseScan, scanSeeds(readBytes(testData("block.nrrd")))},
        {"gmsh", [](const std::string& bytes) { checkTets(parseGmsh(bytes)); }, gmshSeeds()},
        {"tetgen", parseTetGenPair, {"4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 1 0\n3 0 0 1 # top\n|1 4 0\n0 0 1 2 3\n"}},
        {"medit",
         [](const std::string& bytes) { checkTets(parseMedit(bytes)); },
         {"MeshVersionFormatted 1\nDimension 3\nVertices 4\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\nTetrahedra 1\n1 2 3 4 "
          "1\nEnd\n"}},
        meshChecks("obj", {objOf(mesh), "v .5 0 0\nv 1 0 0\nv 0 1 0\nf 1//1 2//1 3//1"}),
        meshChecks("off", {offOf(mesh)}),
        meshChecks("ply", {plyOf(mesh, false), plyOf(mesh, true)}),
        meshChecks("stl", {stlOf(mesh, false), stlOf(mesh, true)}),
    };
}

}  // namespace supple
