#include <algorithm>
#include <span>

#include "core/export/gltf/gltf_mesh.hpp"
#include "core/export/skin/bake.hpp"
#include "core/export/stages.hpp"
#include "core/export/writers.hpp"
#include "core/io/atomic_file.hpp"

namespace supple {
namespace {

/// The animation of one section of a reel.
class GltfAnimation {
public:
    /// `start` is that of the reel.
    GltfAnimation(GltfFile& file, const Reel::Section& section, double start)
        : file_(file),
          name_(section.name),
          from_(static_cast<float>(section.from - start)),
          to_(static_cast<float>(section.to - start)) {}

    void addKeys(int node, const BakedJoint& joint, const Stance& stored) {
        std::vector<float> translations;
        std::vector<float> rotations;
        std::vector<float> scales;
        const std::vector<float> times = timesWithin(joint.times, [&](int key) {
            appendAll(translations, joint.keys[key].translation);
            appendAll(rotations, joint.keys[key].rotation.coeffs());
            appendAll(scales, joint.keys[key].scale);
        });
        addChannel(node, "translation", times, file_.addAccessor(translations, 3));
        addChannel(node, "rotation", times, file_.addAccessor(rotations, 4));
        if (std::ranges::all_of(joint.keys, [&](const Stance& key) { return key.scale == stored.scale; })) return;
        addChannel(node, "scale", times, file_.addAccessor(scales, 3));
    }

    void addMorphKeys(int node, const BakedSkin& skin) {
        if (skin.morphTimes.empty()) return;
        std::vector<float> weights;
        const std::vector<float> times = timesWithin(skin.morphTimes, [&](int key) {
            for (int morph = 0; morph < count(skin.morphs); ++morph)
                weights.push_back(static_cast<float>(skin.morphs[morph].weight) + skin.morphKeys[key][morph]);
        });
        addChannel(node, "weights", times, file_.addAccessor(weights, 1));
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

    void finish(const std::string& usualName) {
        file_.add("animations",
                  {{"name", name_.empty() ? usualName : name_}, {"samplers", samplers_}, {"channels", channels_}});
    }

private:
    /// Calls `take` with each key that lies in the section, and returns their times from its start.
    std::vector<float> timesWithin(const std::vector<float>& times, const auto& take) const {
        std::vector<float> within;
        for (int key = 0; key < count(times); ++key) {
            if (times[key] < from_ || times[key] > to_) continue;
            within.push_back(times[key] - from_);
            take(key);
        }
        return within;
    }

    void addChannel(int node, const char* path, const std::vector<float>& times, int values,
                    const char* interpolation = "LINEAR") {
        const auto [input, isNew] = inputs_.try_emplace(times);
        if (isNew) input->second = file_.addBoundedAccessor(times, 1);
        channels_.push_back({{"sampler", samplers_.size()}, {"target", {{"node", node}, {"path", path}}}});
        samplers_.push_back({{"input", input->second}, {"output", values}, {"interpolation", interpolation}});
    }

    GltfFile& file_;
    std::string name_;
    float from_;
    float to_;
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
int addSkeleton(GltfFile& file, std::vector<GltfAnimation>& animations, const BakedSkin& skin, int root) {
    std::vector<int> nodes;
    std::vector<float> inverseBinds;
    for (const BakedJoint& joint : skin.joints) {
        const Stance stored = storedStance(skin, joint);
        nodes.push_back(file.add("nodes", jointNode(joint.name, stored)));
        file.at("nodes", joint.parent < 0 ? root : nodes[joint.parent])["children"].push_back(nodes.back());
        for (GltfAnimation& animation : animations) animation.addKeys(nodes.back(), joint, stored);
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
    std::vector<GltfAnimation> animations;
    for (const Reel::Section& section : job.reel.sections()) animations.emplace_back(file, section, job.reel.start());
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
        animations.front().addPresence(root, job.reel, actor);
        const int skeleton = addSkeleton(file, animations, skin, root);
        const int mesh = addMesh(file, materials, actor, skin);
        roots.insert(roots.end(), {root, file.add("nodes", {{"name", name}, {"mesh", mesh}, {"skin", skeleton}})});
        for (GltfAnimation& animation : animations) animation.addMorphKeys(roots.back(), skin);
    }
    for (GltfAnimation& animation : animations) animation.finish(job.path.stem().string());
    file.add("scenes", {{"nodes", roots}});

    job.progress.report("Writing", 1);
    const std::string bytes = exportFormatOf(job.path) == ExportFormat::Glb ? file.binary() : file.text();
    writeFile(job.path, bytes);
    outcome.bytes = bytes.size();
    return outcome;
}

}  // namespace supple
