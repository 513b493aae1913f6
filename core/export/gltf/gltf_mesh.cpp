#include "core/export/gltf/gltf_mesh.hpp"

#include <algorithm>
#include <span>

namespace supple {
namespace {

using Use = GltfFile::Use;

/// Adds whole numbers up to `largest` in the narrowest type that can hold them, but no narrower than `Narrow`.
template <class Narrow, class Wide>
int addIntegers(GltfFile& file, const std::vector<Wide>& numbers, int width, Use use) {
    // The largest index of a type is reserved for restarting a primitive.
    if (std::ranges::max(numbers) >= std::numeric_limits<Narrow>::max()) return file.addAccessor(numbers, width, use);
    return file.addAccessor(std::vector<Narrow>(numbers.begin(), numbers.end()), width, use);
}

Json addAttributes(GltfFile& file, const Surface& surface, const BakedSkin& skin, const std::vector<int>& vertices) {
    std::vector<float> positions;
    std::vector<float> normals;
    std::vector<float> uvs;
    std::vector<float> colours;
    std::vector<std::uint16_t> joints;
    std::vector<float> weights;
    for (const int vertex : vertices) {
        appendAll(positions, surface.mesh.positions[vertex]);
        const Vec3f& normal = surface.normals[vertex];
        appendAll(normals, normal.norm() > 0.5F ? normal.normalized() : Vec3f(0, 1, 0));
        if (!surface.uvs.empty()) appendAll(uvs, surface.uvs[vertex]);
        if (!surface.colours.empty()) appendAll(colours, surface.colours[vertex]);
        appendAll(joints, skin.weights[vertex].joints);
        appendAll(weights, skin.weights[vertex].weights);
    }
    Json attributes{{"POSITION", file.addBoundedAccessor(positions, 3, Use::Vertices)},
                    {"NORMAL", file.addAccessor(normals, 3, Use::Vertices)},
                    {"JOINTS_0", addIntegers<std::uint8_t>(file, joints, 4, Use::Vertices)},
                    {"WEIGHTS_0", file.addAccessor(weights, 4, Use::Vertices)}};
    if (!uvs.empty()) attributes["TEXCOORD_0"] = file.addAccessor(uvs, 2, Use::Vertices);
    if (!colours.empty()) attributes["COLOR_0"] = file.addAccessor(colours, 4, Use::Vertices);
    return attributes;
}

/// `numbers` has each vertex's place among the `size` of a primitive, or -1.
Json addTargets(GltfFile& file, const std::vector<Morph>& morphs, const std::vector<int>& numbers, int size) {
    Json targets = Json::array();
    for (const Morph& morph : morphs) {
        std::vector<Vec3f> positions(size, Vec3f::Zero());
        std::vector<Vec3f> normals = positions;
        for (const Morph::Move& move : morph.moves) {
            if (numbers[move.vertex] < 0) continue;
            positions[numbers[move.vertex]] = move.position;
            normals[numbers[move.vertex]] = move.normal;
        }
        targets.push_back(
            {{"POSITION", file.addSparseAccessor(positions)}, {"NORMAL", file.addSparseAccessor(normals)}});
    }
    return targets;
}

/// A surface has its targets' stored weights in it, which a file adds itself.
Surface withoutTargets(Surface surface, const std::vector<Morph>& morphs) {
    for (const Morph& morph : morphs) {
        for (const Morph::Move& move : morph.moves) {
            surface.mesh.positions[move.vertex] -= morph.weight * move.position.cast<double>();
            surface.normals[move.vertex] -= static_cast<float>(morph.weight) * move.normal;
        }
    }
    return surface;
}

}  // namespace

int addMesh(GltfFile& file, GltfMaterials& materials, const Actor& actor, const BakedSkin& skin) {
    const Surface surface = withoutTargets(actor.surface(), skin.morphs);
    Json primitives = Json::array();
    std::vector<int> numbers(surface.mesh.positions.size(), -1);
    for (const SurfacePart& part : surface.parts) {
        if (part.triangleCount == 0) continue;
        std::vector<int> vertices;
        std::vector<std::uint32_t> indices;
        for (const Triangle& triangle :
             std::span(surface.mesh.triangles).subspan(part.firstTriangle, part.triangleCount)) {
            for (const int vertex : triangle) {
                if (numbers[vertex] < 0) {
                    numbers[vertex] = count(vertices);
                    vertices.push_back(vertex);
                }
                indices.push_back(numbers[vertex]);
            }
        }
        primitives.push_back({{"attributes", addAttributes(file, surface, skin, vertices)},
                              {"indices", addIntegers<std::uint16_t>(file, indices, 1, Use::Indices)},
                              {"material", materials.add(actor, part)}});
        if (!skin.morphs.empty())
            primitives.back()["targets"] = addTargets(file, skin.morphs, numbers, count(vertices));
        for (const int vertex : vertices) numbers[vertex] = -1;
    }
    Json mesh{{"name", actor.spec().name}, {"primitives", primitives}};
    for (const Morph& morph : skin.morphs) {
        mesh["weights"].push_back(morph.weight);
        mesh["extras"]["targetNames"].push_back(morph.name);
    }
    return file.add("meshes", mesh);
}

}  // namespace supple
