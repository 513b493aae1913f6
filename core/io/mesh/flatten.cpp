#include "core/io/mesh/flatten.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <utility>

#include "core/geometry/normals.hpp"
#include "core/geometry/subdivide.hpp"
#include "core/io/colour.hpp"
#include "core/io/mesh/posing.hpp"
#include "core/io/mesh/preflight.hpp"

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
    std::uint64_t motion = 0;  ///< A hash of what moves it.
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
    [[nodiscard]] int triangleCount() const { return count(surface_.mesh.triangles); }

    void startPart(SurfacePart part) {
        part.firstTriangle = count(surface_.mesh.triangles);
        surface_.parts.push_back(std::move(part));
    }

    int add(const Vertex& vertex, Flattened::Origin origin) {
        if (2 * vertices_.size() >= slots_.size()) {
            slots_.assign(std::max<std::size_t>(1024, 4 * slots_.size()), -1);
            for (int index = 0; index < count(vertices_); ++index) slotOf(vertices_[index]) = index;
        }
        int& slot = slotOf(vertex);
        if (slot < 0) {
            slot = count(vertices_);
            vertices_.push_back(vertex);
            origins_.push_back(origin);
        }
        return slot;
    }

    void add(const Triangle& triangle) {
        surface_.mesh.triangles.push_back(triangle);
        ++surface_.parts.back().triangleCount;
    }

    Flattened finish() && {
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
        return {std::move(surface_), std::move(origins_)};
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
    std::vector<Flattened::Origin> origins_;
    std::vector<int> slots_;  ///< An open hash table of indices into `vertices_`; its size is a power of two.
};

/// Linear, from 0 to 1. A layer that is all black is a mask or was never filled in, so it counts as none.
std::vector<Eigen::Vector4f> vertexColours(std::vector<Eigen::Vector4f> colours, bool alreadyLinear) {
    float brightest = 0;
    for (Eigen::Vector4f& colour : colours) {
        if (!colour.allFinite()) colour = Vertex().colour;
        brightest = std::max(brightest, colour.head<3>().maxCoeff());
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

std::uint64_t motionHash(const SourceInstance& instance, const PosedInstance& posed, int vertex) {
    std::uint64_t hash = 0;
    const auto mix = [&](double value) {
        hash =
            (std::rotl(hash, 23) ^ std::rotr(std::bit_cast<std::uint64_t>(value + 0.0), 29)) * 0x9E3779B97F4A7C15U + 1;
    };
    if (posed.influences(vertex).empty() || !instance.mesh->targets.empty()) mix(instance.node);
    for (const auto [bone, weight] : posed.influences(vertex)) {
        mix(instance.bones[bone].node);
        mix(weight);
    }
    for (const SourceMesh::Target& target : instance.mesh->targets) {
        for (int axis = 0; axis < 3 && !target.positions.empty(); ++axis) mix(target.positions[vertex][axis]);
    }
    return hash;
}

bool hasNormals(const SourceMesh& mesh) {
    return std::ranges::any_of(mesh.normals, [](const Vec3f& normal) { return std::isnormal(normal.squaredNorm()); });
}

Flattened::Run addInstance(SurfaceBuilder& builder, const SourceScene& scene, int index, const PosedInstance& posed,
                           bool rigged) {
    const SourceInstance& instance = scene.instances[index];
    const SourceMesh& mesh = *instance.mesh;
    const std::vector<Eigen::Vector4f> colours = vertexColours(mesh.colours, scene.linearColours);
    const bool normals = hasNormals(mesh);
    const bool mirrored = posed.mirrored();
    std::vector<int> indices(mesh.positions.size(), -1);
    const auto indexOf = [&](int source) {
        if (indices[source] >= 0) return indices[source];
        const Affine transform = posed.transform(source);
        Vertex vertex{.position = transform * posed.position(source)};
        if (!vertex.position.allFinite()) throw InputError("a vertex has a coordinate that is not a finite number");
        if (normals) vertex.normal = turnedNormal(transform.linear(), posed.normal(source));
        if (!mesh.uvs.empty() && mesh.uvs[source].allFinite()) vertex.uv = mesh.uvs[source];
        if (!colours.empty()) vertex.colour = colours[source];
        if (rigged) vertex.motion = motionHash(instance, posed, source);
        return indices[source] = builder.add(vertex, {index, source});
    };
    const Flattened::Run run{builder.triangleCount(), mirrored};
    for (const auto& [a, b, c] : mesh.triangles) {
        Triangle triangle{indexOf(a), indexOf(b), indexOf(c)};
        if (mirrored) std::swap(triangle[1], triangle[2]);
        builder.add(triangle);
    }
    return run;
}

/// The vertices that creases add come from where their originals do.
void addNormals(Flattened& flat, double degrees) {
    const std::vector<Triangle> before = flat.surface.mesh.triangles;
    computeNormals(flat.surface, degrees);
    flat.origins.resize(flat.surface.mesh.positions.size());
    for (int corner = 0; corner < 3 * count(before); ++corner)
        flat.origins[flat.surface.mesh.triangles[corner / 3][corner % 3]] =
            flat.origins[before[corner / 3][corner % 3]];
}

void fillMissingNormals(Surface& surface) {
    if (std::ranges::find(surface.normals, Vertex().normal) == surface.normals.end()) return;
    const std::vector<Vec3> smooth = vertexNormals(surface.mesh);
    for (int vertex = 0; vertex < count(smooth); ++vertex) {
        if (!surface.normals[vertex].isZero()) continue;
        surface.normals[vertex] = smooth[vertex].isZero() ? Vec3f::UnitY() : Vec3f(smooth[vertex].cast<float>());
    }
}

}  // namespace

Flattened flatten(const SourceScene& scene, bool rigged, const Progress& progress) {
    std::uint64_t triangles = 0;
    for (const SourceInstance& instance : scene.instances) triangles += instance.mesh->triangles.size();
    checkTriangleCount(triangles);
    // In order of material, so that each makes one part however many meshes use it.
    const auto materialOf = [&](int instance) { return scene.instances[instance].mesh->material; };
    std::vector<int> order(scene.instances.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, materialOf);

    const std::vector<Affine> places = scene.places();
    SurfaceBuilder withNormals;
    SurfaceBuilder withoutNormals;
    std::vector<Flattened::Run> runs(order.size());
    int material = -1;
    for (const int index : order) {
        progress.check();
        if (std::exchange(material, materialOf(index)) != materialOf(index)) {
            withNormals.startPart(scene.materials[material]);
            withoutNormals.startPart(scene.materials[material]);
        }
        const SourceInstance& instance = scene.instances[index];
        runs[index] = addInstance(hasNormals(*instance.mesh) ? withNormals : withoutNormals, scene, index,
                                  {scene, places, instance}, rigged);
    }
    for (const int index : order) {
        if (!hasNormals(*scene.instances[index].mesh)) runs[index].firstTriangle += withNormals.triangleCount();
    }

    Flattened flat = std::move(withNormals).finish();
    Flattened rest = std::move(withoutNormals).finish();
    flat.runs = rest.runs = runs;
    fillMissingNormals(flat.surface);
    if (rest.surface.parts.empty()) return flat;
    addNormals(rest, scene.machined ? machinedCreaseDegrees : creaseDegrees);
    if (flat.surface.parts.empty()) return rest;
    append(flat.surface, rest.surface);
    flat.origins.insert(flat.origins.end(), rest.origins.begin(), rest.origins.end());
    return flat;
}

}  // namespace supple
