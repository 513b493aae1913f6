#include "assets/rigged.hpp"

#include "core/export/gltf/gltf_file.hpp"

namespace supple {
namespace {

constexpr auto forVertices = GltfFile::Use::Vertices;

template <class Value>
std::vector<float> floatsOf(const std::vector<Value>& values) {
    std::vector<float> floats;
    for (const Value& value : values) {
        if constexpr (std::is_same_v<Value, double>) {
            floats.push_back(static_cast<float>(value));
        } else if constexpr (std::is_same_v<Value, Eigen::Quaterniond>) {
            floats.insert(floats.end(), value.coeffs().begin(), value.coeffs().end());
        } else {
            floats.insert(floats.end(), value.data(), value.data() + value.size());
        }
    }
    return floats;
}

int addMesh(GltfFile& file, const Rig& rig) {
    const Surface& surface = *rig.surface;
    std::vector<std::uint16_t> joints(std::size_t{4} * rig.weights.size());
    std::vector<float> weights(joints.size());
    for (int vertex = 0; vertex < rig.weights.size(); ++vertex) {
        for (int place = 4 * vertex; const auto [joint, weight] : rig.weights[vertex]) {
            joints[place] = joint;
            weights[place++] = weight;
        }
    }
    Json attributes{{"POSITION", file.addBoundedAccessor(floatsOf(surface.mesh.positions), 3, forVertices)},
                    {"NORMAL", file.addAccessor(floatsOf(surface.normals), 3, forVertices)},
                    {"JOINTS_0", file.addAccessor(joints, 4, forVertices)},
                    {"WEIGHTS_0", file.addAccessor(weights, 4, forVertices)}};
    if (!surface.colours.empty()) attributes["COLOR_0"] = file.addAccessor(floatsOf(surface.colours), 4, forVertices);
    Json primitives;
    for (const SurfacePart& part : surface.parts) {
        std::vector<std::uint32_t> indices;
        for (const Triangle& triangle :
             std::span(surface.mesh.triangles).subspan(part.firstTriangle, part.triangleCount))
            indices.insert(indices.end(), triangle.begin(), triangle.end());
        const Vec3f colour = part.colour.value_or(Vec3f::Ones());
        const Json look{{"baseColorFactor", {colour.x(), colour.y(), colour.z(), 1}},
                        {"metallicFactor", 0},
                        {"roughnessFactor", part.roughness}};
        primitives.push_back({{"attributes", attributes},
                              {"indices", file.addAccessor(indices, 1, GltfFile::Use::Indices)},
                              {"material", file.add("materials", {{"pbrMetallicRoughness", look}})}});
    }
    return file.add("meshes", {{"primitives", primitives}});
}

void addClip(GltfFile& file, const Clip& clip) {
    Json animation{{"name", clip.name}, {"channels", Json::array()}, {"samplers", Json::array()}};
    for (int node = 0; node < count(clip.tracks); ++node) {
        const auto addChannel = [&](const char* path, const auto& keys, int width) {
            if (keys.times.empty()) return;
            animation["channels"].push_back(
                {{"sampler", animation["samplers"].size()}, {"target", {{"node", node}, {"path", path}}}});
            animation["samplers"].push_back({{"input", file.addBoundedAccessor(floatsOf(keys.times), 1)},
                                             {"output", file.addAccessor(floatsOf(keys.values), width)}});
        };
        addChannel("translation", clip.tracks[node].translation, 3);
        addChannel("rotation", clip.tracks[node].rotation, 4);
        addChannel("scale", clip.tracks[node].scale, 3);
    }
    file.add("animations", std::move(animation));
}

}  // namespace

std::string riggedGlb(const Rig& rig) {
    GltfFile file;
    Json roots;
    Json joints;
    std::vector<Eigen::Matrix4d> unbinding;
    for (const Rig::Joint& joint : rig.joints) {
        const Stance& stored = rig.nodes[joint.node].stored;
        const int node = file.add("nodes", {{"name", joint.name},
                                            {"translation", toJson(stored.translation)},
                                            {"rotation", floatsOf(std::vector{stored.rotation})},
                                            {"scale", toJson(stored.scale)}});
        (joint.parent < 0 ? roots : file.at("nodes", joint.parent)["children"]).push_back(node);
        joints.push_back(node);
        unbinding.push_back(joint.bind.inverse().matrix());
    }
    const int skin =
        file.add("skins", {{"joints", joints}, {"inverseBindMatrices", file.addAccessor(floatsOf(unbinding), 16)}});
    roots.push_back(file.add("nodes", {{"name", "skin"}, {"mesh", addMesh(file, rig)}, {"skin", skin}}));
    file.add("scenes", {{"nodes", roots}});
    for (const Clip& clip : rig.clips) addClip(file, clip);
    return file.binary();
}

}  // namespace supple
