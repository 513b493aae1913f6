#include "core/io/mesh/flatten.hpp"

#include <assimp/scene.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>

#include "core/geometry/normals.hpp"
#include "core/geometry/subdivide.hpp"
#include "core/io/colour.hpp"
#include "core/io/mesh/looks.hpp"
#include "core/io/mesh/posing.hpp"
#include "core/io/mesh/preflight.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

/// STL is mostly machined parts, whose 45° chamfers should stay sharp. Elsewhere a coarse mesh is likelier to be round.
constexpr double machinedCreaseDegrees = 40;
constexpr double creaseDegrees = 60;

struct Vertex {
    Vec3 position = Vec3::Zero();
    Vec3f normal = Vec3f::Zero();
    Eigen::Vector2f uv = Eigen::Vector2f::Zero();
    Eigen::Vector4f colour = Eigen::Vector4f::Ones();
    bool operator==(const Vertex&) const = default;

    [[nodiscard]] std::uint64_t hash() const {
        std::uint64_t mixed = 0;
        for (const double value : {position.x(), position.y(), position.z(), double{normal.sum()}, double{uv.sum()}}) {
            mixed =
                (std::rotl(mixed, 29) ^ std::rotr(std::bit_cast<std::uint64_t>(value + 0.0), 29)) * 0x9E3779B97F4A7C15U;
        }
        return mixed >> 32U;
    }
};

/// Collects triangles and stores each distinct vertex once. Assimp gives most formats three of their own per triangle,
/// and its step to join them takes longer than all the rest of the import.
class SurfaceBuilder {
public:
    void startPart(SurfacePart part) {
        part.firstTriangle = count(surface_.mesh.triangles);
        surface_.parts.push_back(std::move(part));
    }

    int add(const Vertex& vertex) {
        if (2 * vertices_.size() >= slots_.size()) {
            slots_.assign(std::max<std::size_t>(1024, 4 * slots_.size()), -1);
            for (int index = 0; index < count(vertices_); ++index) slotOf(vertices_[index]) = index;
        }
        int& slot = slotOf(vertex);
        if (slot < 0) {
            slot = count(vertices_);
            vertices_.push_back(vertex);
        }
        return slot;
    }

    void add(const Triangle& triangle) {
        surface_.mesh.triangles.push_back(triangle);
        ++surface_.parts.back().triangleCount;
    }

    Surface finish() && {
        const bool textured = std::ranges::any_of(vertices_, [](const Vertex& v) { return v.uv != Vertex().uv; });
        const bool coloured =
            std::ranges::any_of(vertices_, [](const Vertex& v) { return v.colour != Vertex().colour; });
        for (const Vertex& vertex : vertices_) {
            surface_.mesh.positions.push_back(vertex.position);
            surface_.normals.push_back(vertex.normal);
            if (textured) surface_.uvs.push_back(vertex.uv);
            if (coloured) surface_.colours.push_back(vertex.colour);
        }
        std::erase_if(surface_.parts, [](const SurfacePart& part) { return part.triangleCount == 0; });
        return std::move(surface_);
    }

private:
    int& slotOf(const Vertex& vertex) {
        for (std::uint64_t probe = vertex.hash();; ++probe) {
            int& slot = slots_[probe & (slots_.size() - 1)];
            if (slot < 0 || vertices_[slot] == vertex) return slot;
        }
    }

    Surface surface_;
    std::vector<Vertex> vertices_;
    std::vector<int> slots_;  ///< An open hash table of indices into `vertices_`; its size is a power of two.
};

/// Linear, from 0 to 1. A layer that is all black is a mask or was never filled in, so it counts as none.
std::vector<Eigen::Vector4f> vertexColours(const aiMesh& mesh, bool alreadyLinear) {
    if (!mesh.HasVertexColors(0)) return {};
    std::vector<Eigen::Vector4f> colours;
    float brightest = 0;
    for (const aiColor4D& given : std::span(mesh.mColors[0], mesh.mNumVertices)) {
        const Eigen::Vector4f colour(given.r, given.g, given.b, given.a);
        colours.push_back(colour.allFinite() ? colour : Vertex().colour);
        brightest = std::max(brightest, colours.back().head<3>().maxCoeff());
    }
    if (brightest == 0) return {};
    for (Eigen::Vector4f& colour : colours) {
        if (brightest > 2) colour.head<3>() /= 255;  // Some scanners write bytes into OBJ files.
        colour = colour.cwiseMax(0).cwiseMin(1);
        if (alreadyLinear || colour.head<3>() == Vec3f::Ones()) continue;
        colour.head<3>() = colour.head<3>().unaryExpr(&linearFromSrgb);
    }
    return colours;
}

Eigen::Vector2f uvAt(const aiMesh& mesh, unsigned channel, unsigned vertex) {
    if (!mesh.HasTextureCoords(channel)) channel = 0;
    if (!mesh.HasTextureCoords(channel)) return Vertex().uv;
    const aiVector3D& given = mesh.mTextureCoords[channel][vertex];
    const Eigen::Vector2f uv(given.x, 1 - given.y);
    return uv.allFinite() ? uv : Vertex().uv;
}

void addMesh(SurfaceBuilder& builder, const aiMesh& mesh, const PosedVertices& posed, const Look& look, bool gltf) {
    const std::vector<Eigen::Vector4f> colours = vertexColours(mesh, gltf);
    std::vector<int> indices(mesh.mNumVertices, -1);
    const auto indexOf = [&](unsigned source) {
        if (indices[source] >= 0) return indices[source];
        Vertex vertex{.position = posed.positions[source], .uv = uvAt(mesh, look.uvChannel, source)};
        if (!vertex.position.allFinite()) throw InputError("a vertex has a coordinate that is not a finite number");
        if (!posed.normals.empty()) vertex.normal = posed.normals[source];
        if (!colours.empty()) vertex.colour = colours[source];
        return indices[source] = builder.add(vertex);
    };
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
        if (face.mNumIndices != 3) continue;
        Triangle triangle{indexOf(face.mIndices[0]), indexOf(face.mIndices[1]), indexOf(face.mIndices[2])};
        if (posed.mirrored) std::swap(triangle[1], triangle[2]);
        builder.add(triangle);
    }
}

void fillMissingNormals(Surface& surface) {
    if (std::ranges::find(surface.normals, Vertex().normal) == surface.normals.end()) return;
    const std::vector<Vec3> smooth = vertexNormals(surface.mesh);
    for (int vertex = 0; vertex < count(smooth); ++vertex) {
        if (!surface.normals[vertex].isZero()) continue;
        surface.normals[vertex] = smooth[vertex].isZero() ? Vec3f::UnitY() : Vec3f(smooth[vertex].cast<float>());
    }
}

/// In order of material, so that each material makes one part however many meshes use it.
std::vector<MeshInstance> sortedInstances(const NodeTree& tree) {
    std::vector<MeshInstance> instances = tree.instances();
    std::uint64_t faces = 0;
    for (const MeshInstance& instance : instances) faces += instance.mesh->mNumFaces;
    checkTriangleCount(faces);
    std::ranges::stable_sort(instances, {}, [](const MeshInstance& instance) { return instance.mesh->mMaterialIndex; });
    return instances;
}

}  // namespace

void checkFaces(const aiScene& scene) {
    for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
        if (mesh == nullptr || (mesh->mNumFaces > 0 && mesh->mFaces == nullptr) ||
            (mesh->mNumVertices > 0 && mesh->mVertices == nullptr)) {
            throw InputError("one of its meshes is incomplete");
        }
        for (const aiFace& face : std::span(mesh->mFaces, mesh->mNumFaces)) {
            const auto absent = [&](unsigned vertex) { return vertex >= mesh->mNumVertices; };
            if (face.mIndices == nullptr) throw InputError("a face has no vertices");
            if (std::ranges::any_of(std::span(face.mIndices, face.mNumIndices), absent)) {
                throw InputError("a face names a vertex that the file does not have");
            }
        }
    }
}

Surface flatten(const aiScene& scene, const std::filesystem::path& file, const Progress& progress) {
    const std::string extension = extensionOf(file);
    const bool gltf = extension == ".gltf" || extension == ".glb";
    const bool stl = extension == ".stl";
    const NodeTree tree(scene);
    LookReader looks(scene, file, gltf, progress);
    SurfaceBuilder withNormals;
    SurfaceBuilder withoutNormals;
    std::optional<unsigned> material;
    Look look;
    for (const MeshInstance& instance : sortedInstances(tree)) {
        progress.check();
        if (std::exchange(material, instance.mesh->mMaterialIndex) != instance.mesh->mMaterialIndex) {
            look = looks.read(instance.mesh->mMaterialIndex);
            withNormals.startPart(look.part);
            withoutNormals.startPart(look.part);
        }
        PosedVertices posed = tree.pose(instance, gltf);
        // STL has only facet normals.
        if (stl || std::ranges::all_of(posed.normals, [](const Vec3f& n) { return n.isZero(); })) posed.normals.clear();
        addMesh(posed.normals.empty() ? withoutNormals : withNormals, *instance.mesh, posed, look, gltf);
    }

    Surface surface = std::move(withNormals).finish();
    Surface rest = std::move(withoutNormals).finish();
    fillMissingNormals(surface);
    if (rest.parts.empty()) return surface;
    computeNormals(rest, stl ? machinedCreaseDegrees : creaseDegrees);
    if (surface.parts.empty()) return rest;
    append(surface, rest);
    return surface;
}

}  // namespace supple
