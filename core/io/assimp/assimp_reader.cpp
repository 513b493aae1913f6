#include "core/io/assimp/assimp_reader.hpp"

#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <sstream>

#include "core/io/assimp/conversion.hpp"
#include "core/io/mesh/preflight.hpp"
#include "core/io/paths.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

/// Serves Assimp the files that it asks for: found as `findCompanion` finds them, and prepared.
class MeshFiles final : public Assimp::IOSystem {
public:
    MeshFiles(const fs::path& path, std::string bytes, Allowance& allowance)
        : folder_(path.parent_path()), allowance_(allowance) {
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

/// Assimp itself turns Collada, 3DS, DXF, IFC and the game formats to +y up, and scales Collada and IFC to metres.
void readConventions(const std::string& extension, SourceScene& scene) {
    if (extension == ".stl" || extension == ".3mf" || extension == ".amf") {
        scene.up = UpAxis::PlusZ;
        scene.metresPerUnit = 0.001;
    } else if (extension == ".blend") {
        scene.up = UpAxis::PlusZ;
        scene.metresPerUnit = 1;
    } else if (std::set<std::string>{".gltf", ".glb", ".dae", ".zae", ".ifc", ".x3d"}.contains(extension)) {
        scene.metresPerUnit = 1;
    }
    scene.machined = extension == ".stl";
}

/// Also those that are not drawn, so that a copy of the model is whole.
void addTextureFiles(const aiScene& scene, const fs::path& folder, std::set<std::string>& files) {
    for (const aiMaterial* material : std::span(scene.mMaterials, scene.mNumMaterials)) {
        for (int type = aiTextureType_DIFFUSE; type <= AI_TEXTURE_TYPE_MAX; ++type) {
            aiString name;
            if (material->GetTexture(static_cast<aiTextureType>(type), 0, &name) != AI_SUCCESS) continue;
            if (const auto file = findCompanion(folder, decodeText(name.C_Str()))) files.insert(*file);
        }
    }
}

}  // namespace

void allowForReading(Allowance& allowance, std::uint64_t fileBytes) {
    allowance.grant(200 * fileBytes, 5e-6 * static_cast<double>(fileBytes));
}

SourceScene readWithAssimp(const fs::path& path, const std::string& extension, std::string bytes,
                           const Progress& progress, Allowance& allowance, std::set<std::string>& files) {
    const fs::path served = extension == extensionOf(path) ? path : fs::path(path.string() + extension);
    Assimp::Importer importer;
    auto* server = new MeshFiles(served, std::move(bytes), allowance);
    importer.SetIOHandler(server);  // The importer owns it.
    importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    // Assimp misreads FBX's transforms and curves. This leaves one node for each model, for readFbxSkeleton to correct.
    importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, false);
    importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, false);

    const aiScene* scene = importer.ReadFile(served.string(), 0);
    PolygonsByMesh polygons;
    if (scene != nullptr) {
        checkFaces(*scene);
        polygons = polygonsOf(*scene);
        scene = importer.ApplyPostProcessing(aiProcess_Triangulate | aiProcess_TransformUVCoords);
    }
    if (scene == nullptr) throw InputError(causeOfFailure(importer, served));
    if (const std::string library = server->missingMaterials(); !library.empty()) {
        progress.warn(path.string() + ": the material library \"" + library + "\" was not found");
    }
    allowForSurface(allowance);
    const bool withNormals = extension != ".stl";  // STL has only facet normals.
    SourceScene result = convertScene(*scene, std::move(polygons), path, withNormals, progress);
    readConventions(extension, result);
    addTextureFiles(*scene, path.parent_path(), files);
    return result;
}

void allowForSurface(Allowance& allowance) {
    allowance.grant(16'000'000'000, 300);
}

std::set<std::string> assimpExtensions() {
    std::string patterns;  // "*.3ds;*.obj;..."
    Assimp::Importer().GetExtensionList(patterns);
    std::set<std::string> extensions;
    std::istringstream list(lowerCase(patterns));
    for (std::string pattern; std::getline(list, pattern, ';');) extensions.insert(pattern.substr(1));
    return extensions;
}

}  // namespace supple
