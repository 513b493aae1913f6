#include "core/io/mesh_reader.hpp"

#include <algorithm>
#include <atomic>
#include <iostream>
#include <set>

#include "core/io/assimp/assimp_reader.hpp"
#include "core/io/fbx/fbx_skeleton.hpp"
#include "core/io/gltf/gltf_reader.hpp"
#include "core/io/mesh/flatten.hpp"
#include "core/io/mesh/parcel.hpp"
#include "core/io/mesh/preflight.hpp"
#include "core/io/mesh/tracing.hpp"
#include "core/io/rig/rig_reader.hpp"
#include "core/io/tets/tet_reader.hpp"
#include "core/io/text.hpp"
#include "core/io/volume/volume_reader.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

/// A mesh file, and what is wanted of it.
struct MeshRequest {
    fs::path path;
    std::string extension;  ///< Of the format that its content has.
    bool withOriginal = false;
};

/// Names the layout of a parcel, so that a reader of another version is not misread.
constexpr std::string_view readerGreeting = "supple-mesh-reader-" SUPPLE_VERSION;

std::atomic<std::shared_ptr<const fs::path>> meshReaderProgram;

void refuseUnreadableFormats(const fs::path& path) {
    const std::map<std::string, std::string> formats{
        {".max", "3ds Max"},  {".ma", "Maya"},   {".mb", "Maya"},     {".c4d", "Cinema 4D"}, {".ztl", "ZBrush"},
        {".skp", "SketchUp"}, {".3dm", "Rhino"}, {".abc", "Alembic"}, {".usd", "USD"},       {".usda", "USD"},
        {".usdc", "USD"},     {".usdz", "USD"},  {".wrl", "VRML"},    {".jt", "JT"},         {".m3d", "Model 3D"},
        {".a3d", "Model 3D"}, {".step", "STEP"}, {".iges", "IGES"},   {".igs", "IGES"}};
    if (const auto format = formats.find(extensionOf(path)); format != formats.end()) {
        throw InputError(format->second + " files cannot be read; export the model as glTF, FBX, OBJ or STL");
    }
}

void refuseUnnumberedFormats(const std::string& extension) {
    if (std::set<std::string>{".obj", ".ply", ".off", ".stl", ".fbx", ".glb", ".gltf"}.contains(extension)) return;
    throw InputError("a file's own vertices and polygons can be kept only from OBJ, PLY, OFF, STL, FBX and glTF");
}

/// Empty for the formats whose meshes are read with the file's numbering.
std::vector<Listing> listingsOf(const MeshRequest& request, const SourceScene& scene) {
    const auto content = [&] { return prepareMeshFile(readBytes(request.path), request.extension); };
    if (request.extension == ".obj") return {listObj(content())};
    if (request.extension == ".stl") return {listWelded(scene)};
    if (request.extension == ".fbx") return FbxSkeleton(parseFbx(content(), true), request.path, {}).listings();
    return {};
}

SourceScene readSource(const fs::path& path, const std::string& extension, std::string bytes, const Progress& progress,
                       Allowance& allowance, std::set<std::string>& files) {
    if (extension == ".glb" || extension == ".gltf") {
        if (GltfDocument document(path, prepareMeshFile(bytes, extension)); !document.isVersionOne()) {
            allowForSurface(allowance);
            document.addImageFiles(files);
            return readGltf(document, progress);
        }
    }
    if (extension != ".fbx") return readWithAssimp(path, extension, std::move(bytes), progress, allowance, files);
    SourceScene scene = readWithAssimp(path, extension, bytes, progress, allowance, files);
    FbxSkeleton(parseFbx(prepareMeshFile(std::move(bytes), extension)), path, progress).correct(scene);
    return scene;
}

void checkExtent(const Mesh& mesh, bool hasMeshes) {
    if (mesh.triangles.empty()) {
        throw InputError(hasMeshes ? "the file holds only points or lines, and no triangles"
                                   : "the file holds no triangles");
    }
    if (mesh.bounds().sizes().maxCoeff() == 0) throw InputError("all its vertices lie at one point");
}

ImportedMesh importMesh(const MeshRequest& request, std::string bytes, const Progress& progress, Allowance& allowance) {
    const auto& [path, extension, withOriginal] = request;
    if (bytes.empty()) throw InputError("the file is empty");
    if (extension == extensionOf(path)) refuseUnreadableFormats(path);
    allowance.grant(1'000'000'000, 10);
    allowForReading(allowance, bytes.size());
    FileLog log;
    const SourceScene scene = readSource(path, extension, std::move(bytes), progress, allowance, log.files);
    Flattened flat = flatten(scene, hasRig(scene), progress);
    checkExtent(flat.surface.mesh, !scene.instances.empty());
    ImportedMesh mesh{.up = scene.up, .metresPerUnit = scene.metresPerUnit};
    if (withOriginal)
        mesh.original = std::make_shared<const OriginalMesh>(traceOriginal(scene, flat, listingsOf(request, scene)));
    mesh.surface = std::make_shared<const Surface>(std::move(flat.surface));
    try {
        if (hasRig(scene)) mesh.rig = std::make_shared<const Rig>(readRig(scene, mesh.surface, flat.origins));
    } catch (const InputError& error) {  // The model is of use without it.
        progress.warn(path.string() + ": its skeleton cannot be used: " + error.what());
    }
    mesh.files.assign(log.files.begin(), log.files.end());
    return mesh;
}

/// Runs `read`, and starts its complaints with the file's name.
template <class Read>
auto namingFile(const fs::path& path, const Read& read) {
    try {
        return read();
    } catch (const InputError& error) {
        throw InputError(path.string() + ": " + error.what());
    } catch (const std::bad_alloc&) {
        throw InputError(path.string() + ": there is not enough memory to read it");
    }
}

/// Damaged files can crash or hang most of Assimp's readers, so they run in another process.
ImportedMesh importIsolated(const MeshRequest& request, std::string bytes, const Progress& progress) {
    if (const std::shared_ptr<const fs::path> program = meshReaderProgram) {
        return unpackMesh(runIsolatedProgram({*program, std::string(readerGreeting), request.path, request.extension,
                                              request.withOriginal ? "original" : "surface"},
                                             progress));
    }
    const auto work = [&](const Progress& inner, Allowance& allowance) {
        return packMesh(importMesh(request, std::move(bytes), inner, allowance));
    };
    return unpackMesh(runIsolated(work, progress));
}

ImportedMesh readAnyMesh(const fs::path& path, bool withOriginal, const Progress& progress) {
    constexpr std::size_t headerBytes = 4096;
    progress.report("Reading " + path.filename().string(), 0);
    const std::string header = readStart(path, headerBytes);
    const std::string extension = extensionByContent(header, extensionOf(path));
    const bool trueToName = extension == extensionOf(path);
    if (withOriginal) namingFile(path, [&] { refuseUnnumberedFormats(extension); });
    if (trueToName && holdsTets(path)) return readTets(path, progress);
    namingFile(path, [&] { checkMeshHeader(header, file_size(path), extension); });
    std::string bytes = readBytes(path);
    if (trueToName && isVolumeFile(path))
        return namingFile(path, [&] { return importVolume(fs::absolute(path), bytes, progress); });
    return namingFile(path, [&] {
        return importIsolated({fs::absolute(path), extension, withOriginal}, std::move(bytes), progress);
    });
}

}  // namespace

ImportedMesh readMesh(const fs::path& path, const Progress& progress) {
    FileLog log;
    ImportedMesh mesh = readAnyMesh(path, false, progress);
    log.files.insert(mesh.files.begin(), mesh.files.end());
    mesh.files.assign(log.files.begin(), log.files.end());
    return mesh;
}

ImportedMesh readMeshWithOriginal(const fs::path& path, const Progress& progress) {
    return readAnyMesh(path, true, progress);
}

void useMeshReader(const fs::path& program) {
    meshReaderProgram = program.empty() ? nullptr : std::make_shared<const fs::path>(fs::absolute(program));
}

int serveAsMeshReader(int argc, const char* const* argv) {
    const std::vector<std::string> words(argv, argv + argc);
    if (words.size() != 5) {
        std::cerr << "Supple's library starts this program to read a mesh. It is of no use by itself.\n";
        return 2;
    }
    serveIsolated([&](const Progress& progress, Allowance& allowance) {
        if (words[1] != readerGreeting) throw InputError(words[0] + " belongs to another version of Supple");
        const MeshRequest request{words[2], words[3], words[4] == "original"};
        return packMesh(importMesh(request, readBytes(request.path), progress, allowance));
    });
}

std::vector<std::string> meshExtensions() {
    std::set<std::string> extensions = assimpExtensions();
    extensions.insert({".ele", ".mesh", ".msh", ".node", ".vrm"});
    for (const std::string& extension : volumeExtensions()) extensions.insert(extension);
    return {extensions.begin(), extensions.end()};
}

}  // namespace supple
