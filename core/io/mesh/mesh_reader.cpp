#include "core/io/mesh_reader.hpp"

#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <set>
#include <sstream>

#include "core/io/isolate.hpp"
#include "core/io/mesh/flatten.hpp"
#include "core/io/mesh/parcel.hpp"
#include "core/io/mesh/preflight.hpp"
#include "core/io/paths.hpp"
#include "core/io/rig/rig_reader.hpp"
#include "core/io/tets/tet_reader.hpp"
#include "core/io/text.hpp"
#include "core/io/volume/volume_reader.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t gigabyte = 1'000'000'000;

/// A sound file needs a small part of this, even if it is compressed. A damaged one can ask for any amount.
void allowForReading(Allowance& allowance, std::uint64_t fileBytes) {
    allowance.grant(200 * fileBytes, 5e-6 * static_cast<double>(fileBytes));
}

/// Serves Assimp the files that it asks for: found as `findCompanion` finds them, and prepared.
class MeshFiles final : public Assimp::IOSystem {
public:
    MeshFiles(const fs::path& path, std::string bytes, Allowance& allowance)
        : folder_(path.parent_path()), allowance_(allowance) {
        allowForReading(allowance_, bytes.size());
        contents_.emplace(path, prepareMeshFile(std::move(bytes), extensionOf(path)));
    }

    bool Exists(const char* name) const override { return find(name).has_value(); }
    [[nodiscard]] char getOsSeparator() const override { return '/'; }

    Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
        const auto path = find(name);
        if (!path) {
            if (missing_.empty()) missing_ = fs::path(name).filename();
            return nullptr;
        }
        if (!contents_.contains(*path)) {
            allowForReading(allowance_, file_size(*path));
            contents_.emplace(*path, prepareMeshFile(readBytes(*path), extensionOf(*path)));
        }
        const std::string& content = contents_.at(*path);
        return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(content.data()), content.size());
    }
    void Close(Assimp::IOStream* stream) override { delete stream; }

    /// The material library that was looked for in vain, if there is one.
    [[nodiscard]] std::string missingMaterials() const {
        return contents_.size() == 1 && extensionOf(missing_) == ".mtl" ? missing_.string() : "";
    }

private:
    [[nodiscard]] std::optional<fs::path> find(const char* name) const {
        if (contents_.contains(name)) return name;
        return findCompanion(folder_, decodeText(name));
    }

    fs::path folder_;
    Allowance& allowance_;
    std::map<fs::path, std::string> contents_;
    fs::path missing_;
};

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

std::string causeOfFailure(const Assimp::Importer& importer, const fs::path& path) {
    if (!importer.IsExtensionSupported(extensionOf(path))) {
        return "this is neither a scene (.json) nor a mesh or volume of a known format, such as OBJ, STL, PLY, glTF, "
               "FBX, NIfTI, NRRD or MetaImage";
    }
    const std::string message = decodeText(importer.GetErrorString());
    if (message.starts_with("No suitable reader")) return "its content is not what its extension promises";
    if (message.find("too small") != std::string::npos) return "the file holds no triangles";
    if (message.find("bad_alloc") != std::string::npos) {
        return "reading it takes more memory than there is, or than a sound file of its size needs";
    }
    return "cannot be read as a mesh: " + message.substr(0, 300);
}

/// Some readers store a number as a float and others as a double.
std::optional<double> metadataNumber(const aiScene& scene, const std::string& key) {
    if (scene.mMetaData == nullptr) return std::nullopt;
    if (std::int32_t value = 0; scene.mMetaData->Get(key, value)) return value;
    if (float value = 0; scene.mMetaData->Get(key, value)) return value;
    if (double value = 0; scene.mMetaData->Get(key, value)) return value;
    return std::nullopt;
}

/// Assimp itself turns Collada, 3DS, DXF, IFC and the game formats to +y up, and scales Collada and IFC to metres.
void readConventions(const aiScene& scene, const std::string& extension, ImportedMesh& mesh) {
    if (extension == ".stl" || extension == ".3mf" || extension == ".amf") {
        mesh.up = UpAxis::PlusZ;
        mesh.metresPerUnit = 0.001;
    } else if (extension == ".blend") {
        mesh.up = UpAxis::PlusZ;
        mesh.metresPerUnit = 1;
    } else if (extension == ".fbx") {
        const int axis = static_cast<int>(std::clamp(metadataNumber(scene, "UpAxis").value_or(1), 0.0, 2.0));
        mesh.up = static_cast<UpAxis>(2 * axis + (metadataNumber(scene, "UpAxisSign").value_or(1) < 0 ? 1 : 0));
        const double centimetres = metadataNumber(scene, "UnitScaleFactor").value_or(1);
        if (centimetres > 0) mesh.metresPerUnit = centimetres / 100;
    } else if (std::set<std::string>{".gltf", ".glb", ".dae", ".zae", ".ifc", ".x3d"}.contains(extension)) {
        mesh.metresPerUnit = 1;
    }
}

/// A rig that cannot be used is a warning, since the model is of use without it.
void importRig(const aiScene& scene, const fs::path& path, ImportedMesh& mesh, const Progress& progress,
               Allowance& allowance) {
    const std::string extension = extensionOf(path);
    try {
        // Assimp animates FBX's pivots wrongly unless it folds them into their nodes, and then it can misplace meshes.
        Assimp::Importer again;
        again.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, false);
        if (extension == ".fbx") again.SetIOHandler(new MeshFiles(path, readBytes(path), allowance));
        const aiScene* animated = extension == ".fbx" ? again.ReadFile(path.string(), 0) : &scene;
        if (animated == nullptr) throw InputError(causeOfFailure(again, path));
        Rig rig = readRig(scene, *animated, *mesh.surface, extension == ".gltf" || extension == ".glb");
        const int up = static_cast<int>(mesh.up);
        rig.up = (up % 2 == 0 ? 1 : -1) * Vec3::Unit(up / 2);
        mesh.rig = std::make_shared<const Rig>(std::move(rig));
    } catch (const InputError& error) {
        progress.warn(path.string() + ": its skeleton cannot be used: " + error.what());
    }
}

/// Supple draws only the colour texture, but an export carries the others along.
void addTextureFiles(const aiScene& scene, const fs::path& folder, std::set<std::string>& files) {
    for (const aiMaterial* material : std::span(scene.mMaterials, scene.mNumMaterials)) {
        for (int type = aiTextureType_DIFFUSE; type <= AI_TEXTURE_TYPE_MAX; ++type) {
            aiString name;
            if (material->GetTexture(static_cast<aiTextureType>(type), 0, &name) != AI_SUCCESS) continue;
            if (const auto file = findCompanion(folder, decodeText(name.C_Str()))) files.insert(*file);
        }
    }
}

ImportedMesh importMesh(const fs::path& path, std::string bytes, const Progress& progress, Allowance& allowance) {
    if (bytes.empty()) throw InputError("the file is empty");
    refuseUnreadableFormats(path);
    allowance.grant(gigabyte, 10);
    FileLog log;
    Assimp::Importer importer;
    auto* files = new MeshFiles(path, std::move(bytes), allowance);
    importer.SetIOHandler(files);  // The importer owns it.
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, false);

    const aiScene* scene = importer.ReadFile(path.string(), 0);
    if (scene != nullptr) {
        checkFaces(*scene);
        scene = importer.ApplyPostProcessing(aiProcess_Triangulate | aiProcess_TransformUVCoords);
    }
    if (scene == nullptr) throw InputError(causeOfFailure(importer, path));
    if (const std::string library = files->missingMaterials(); !library.empty()) {
        progress.warn(path.string() + ": the material library \"" + library + "\" was not found");
    }

    allowance.grant(16 * gigabyte, 300);  // Instances and textures can make much of a small file.
    ImportedMesh mesh{std::make_shared<const Surface>(flatten(*scene, path, progress))};
    const Mesh& triangles = mesh.surface->mesh;
    if (triangles.triangles.empty()) {
        throw InputError(scene->HasMeshes() ? "the file holds only points or lines, and no triangles"
                                            : "the file holds no triangles");
    }
    if (triangles.bounds().sizes().maxCoeff() == 0) throw InputError("all its vertices lie at one point");
    readConventions(*scene, extensionOf(path), mesh);
    if (hasSkin(*scene)) importRig(*scene, path, mesh, progress, allowance);
    addTextureFiles(*scene, path.parent_path(), log.files);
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

ImportedMesh readAnyMesh(const fs::path& path, const Progress& progress) {
    constexpr std::size_t headerBytes = 4096;
    progress.report("Reading " + path.filename().string(), 0);
    if (holdsTets(path)) return readTets(path);
    const std::string header = readStart(path, headerBytes);
    namingFile(path, [&] { checkMeshHeader(header, file_size(path), extensionOf(path)); });
    std::string bytes = readBytes(path);
    if (isVolumeFile(path)) return namingFile(path, [&] { return importVolume(fs::absolute(path), bytes, progress); });
    // Damaged files can crash or hang most of Assimp's readers.
    const auto work = [&](const Progress& inner, Allowance& allowance) {
        return packMesh(importMesh(fs::absolute(path), std::move(bytes), inner, allowance));
    };
    return namingFile(path, [&] { return unpackMesh(runIsolated(work, progress)); });
}

}  // namespace

ImportedMesh readMesh(const fs::path& path, const Progress& progress) {
    FileLog log;
    ImportedMesh mesh = readAnyMesh(path, progress);
    log.files.insert(mesh.files.begin(), mesh.files.end());
    mesh.files.assign(log.files.begin(), log.files.end());
    return mesh;
}

std::vector<std::string> meshExtensions() {
    std::string patterns;  // "*.3ds;*.obj;..."
    Assimp::Importer().GetExtensionList(patterns);
    std::set<std::string> extensions{".ele", ".mesh", ".msh", ".node"};
    std::istringstream list(lowerCase(patterns));
    for (std::string pattern; std::getline(list, pattern, ';');) extensions.insert(pattern.substr(1));
    for (const std::string& extension : volumeExtensions()) extensions.insert(extension);
    return {extensions.begin(), extensions.end()};
}

}  // namespace supple
