#include <algorithm>
#include <span>

#include "core/export/gltf/materials.hpp"
#include "core/export/skin/bake.hpp"
#include "core/export/stages.hpp"
#include "core/export/writers.hpp"
#include "core/io/atomic_file.hpp"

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

int addMesh(GltfFile& file, GltfMaterials& materials, const Actor& actor, const BakedSkin& skin) {
    const Surface& surface = actor.surface();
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
        for (const int vertex : vertices) numbers[vertex] = -1;
        primitives.push_back({{"attributes", addAttributes(file, surface, skin, vertices)},
                              {"indices", addIntegers<std::uint16_t>(file, indices, 1, Use::Indices)},
                              {"material", materials.add(actor, part)}});
    }
    return file.add("meshes", {{"name", actor.spec().name}, {"primitives", primitives}});
}

/// The one animation of a file.
class GltfAnimation {
public:
    explicit GltfAnimation(GltfFile& file) : file_(file) {}

    void addKeys(int node, const BakedJoint& joint, const Stance& stored) {
        std::vector<float> translations;
        std::vector<float> rotations;
        std::vector<float> scales;
        for (const Stance& key : joint.keys) {
            appendAll(translations, key.translation);
            appendAll(rotations, key.rotation.coeffs());
            appendAll(scales, key.scale);
        }
        addChannel(node, "translation", joint.times, file_.addAccessor(translations, 3));
        addChannel(node, "rotation", joint.times, file_.addAccessor(rotations, 4));
        if (std::ranges::all_of(joint.keys, [&](const Stance& key) { return key.scale == stored.scale; })) return;
        addChannel(node, "scale", joint.times, file_.addAccessor(scales, 3));
    }

    /// glTF cannot hide a node, so a body is scaled to nothing while it is absent.
    void addPresence(int node, const Reel& reel, const Actor& actor) {
        std::vector<float> times;
        std::vector<float> scales;
        const auto addKey = [&](int step, float scale) {
            times.push_back(static_cast<float>(reel.steps()[step].time - reel.start()));
            scales.insert(scales.end(), 3, scale);
        };
        if (actor.firstStep() > 0) addKey(0, 0);
        addKey(actor.firstStep(), 1);
        if (actor.lastStep() + 1 < count(reel.steps())) addKey(actor.lastStep() + 1, 0);
        if (times.size() > 1) addChannel(node, "scale", times, file_.addAccessor(scales, 3), "STEP");
    }

    void finish(const std::string& name) {
        file_.add("animations", {{"name", name}, {"samplers", samplers_}, {"channels", channels_}});
    }

private:
    void addChannel(int node, const char* path, const std::vector<float>& times, int values,
                    const char* interpolation = "LINEAR") {
        const auto [input, isNew] = inputs_.try_emplace(times);
        if (isNew) input->second = file_.addBoundedAccessor(times, 1);
        channels_.push_back({{"sampler", samplers_.size()}, {"target", {{"node", node}, {"path", path}}}});
        samplers_.push_back({{"input", input->second}, {"output", values}, {"interpolation", interpolation}});
    }

    GltfFile& file_;
    Json samplers_ = Json::array();
    Json channels_ = Json::array();
    std::map<std::vector<float>, int> inputs_;
};

/// Where a joint is when no animation plays. A rig keeps its bind pose, which retargeting needs.
Stance storedStance(const BakedSkin& skin, const BakedJoint& joint) {
    if (skin.rigJoints == 0 || skin.joints.front().keys.size() == 1) return joint.keys.front();
    BakedJoint bound;
    bound.addKey(0, Affine(joint.parent < 0 ? joint.bind : skin.joints[joint.parent].bind.inverse() * joint.bind));
    return bound.keys.front();
}

Json jointNode(const std::string& name, const Stance& stance) {
    const Eigen::Quaterniond& turn = stance.rotation;
    Json node{{"name", name},
              {"translation", toJson(stance.translation)},
              {"rotation", {turn.x(), turn.y(), turn.z(), turn.w()}}};
    if (stance.scale != Vec3::Ones()) node["scale"] = toJson(stance.scale);
    return node;
}

/// Adds the joints below the node `root`, and returns the skin's index.
int addSkeleton(GltfFile& file, GltfAnimation& animation, const BakedSkin& skin, int root) {
    std::vector<int> nodes;
    std::vector<float> inverseBinds;
    for (const BakedJoint& joint : skin.joints) {
        const Stance stored = storedStance(skin, joint);
        nodes.push_back(file.add("nodes", jointNode(joint.name, stored)));
        file.at("nodes", joint.parent < 0 ? root : nodes[joint.parent])["children"].push_back(nodes.back());
        animation.addKeys(nodes.back(), joint, stored);
        const Eigen::Matrix4d inverse = joint.bind.inverse().matrix();
        appendAll(inverseBinds, std::span(inverse.data(), 16));
    }
    return file.add("skins", {{"name", file.at("nodes", root)["name"]},
                              {"joints", nodes},
                              {"inverseBindMatrices", file.addAccessor(inverseBinds, 16)}});
}

}  // namespace

ExportOutcome writeGltf(const ExportJob& job) {
    const std::vector<Actor> actors = actorsOf(job.reel);
    GltfFile file;
    GltfMaterials materials(file, job.progress);
    GltfAnimation animation(file);
    ExportOutcome outcome;
    std::vector<int> roots;
    for (int index = 0; index < count(actors); ++index) {
        const Actor& actor = actors[index];
        const Progress progress = partOf(job.progress, 1.0 * index / count(actors), (index + 1.0) / count(actors));
        const auto [skin, measured] = bakeSkin(job.reel, actor, job.settings, progress);
        outcome.skins.push_back(measured);
        outcome.frames = std::max(outcome.frames, outcome.skins.back().keys);

        const std::string& name = actor.spec().name;
        const int root = file.add("nodes", {{"name", name + "_rig"}});
        animation.addPresence(root, job.reel, actor);
        const int skeleton = addSkeleton(file, animation, skin, root);
        const int mesh = addMesh(file, materials, actor, skin);
        roots.insert(roots.end(), {root, file.add("nodes", {{"name", name}, {"mesh", mesh}, {"skin", skeleton}})});
    }
    animation.finish(job.path.stem().string());
    file.add("scenes", {{"nodes", roots}});

    job.progress.report("Writing", 1);
    const std::string bytes = exportFormatOf(job.path) == ExportFormat::Glb ? file.binary() : file.text();
    writeFile(job.path, bytes);
    outcome.bytes = bytes.size();
    return outcome;
}

}  // namespace supple
