#include "core/io/gltf/gltf_reader.hpp"

#include <algorithm>

#include "core/io/gltf/gltf_clips.hpp"
#include "core/io/gltf/gltf_primitive.hpp"

namespace supple {
namespace {

/// Those that concern only lights, shading or an avatar's face change nothing that is simulated.
void refuseUnknownExtensions(const Json& document, bool withMeshes) {
    static const std::set<std::string> known{"EXT_mesh_gpu_instancing",    "EXT_meshopt_compression",
                                             "KHR_draco_mesh_compression", "KHR_lights_punctual",
                                             "KHR_mesh_quantization",      "KHR_texture_transform"};
    for (const Json& extension : member(document, {"extensionsRequired"})) {
        const std::string name = extension;
        if (known.contains(name) || name.starts_with("KHR_materials_") || name.starts_with("VRM")) continue;
        if (!withMeshes && name.find("_texture_") != std::string::npos) continue;
        throw InputError("it requires the glTF extension " + name + ", which Supple lacks; export it without that");
    }
}

SourceNode nodeOf(const Json& node, int index, int parent) {
    SourceNode result{.name = node.value("name", ""), .parent = parent};
    if (result.name.empty()) result.name = "nodes[" + std::to_string(index) + "]";
    if (node.contains("matrix")) {
        result.local.affine() = Eigen::Matrix4d(node.at("matrix").get<std::array<double, 16>>().data()).topRows<3>();
        result.stance = Stance::of(result.local);
        return result;
    }
    result.stance = {Vec3(node.value("translation", std::array{0.0, 0.0, 0.0}).data()),
                     Eigen::Quaterniond(node.value("rotation", std::array{0.0, 0.0, 0.0, 1.0}).data()).normalized(),
                     Vec3(node.value("scale", std::array{1.0, 1.0, 1.0}).data())};
    result.local = result.stance.transform();
    return result;
}

class GltfReader {
public:
    GltfReader(GltfDocument& document, const Progress& progress)
        : document_(document),
          nodes_(member(document.json(), {"nodes"})),
          progress_(progress),
          looks_(document, progress),
          places_(nodes_.size()) {}

    SourceScene read(bool withMeshes) && {
        refuseUnknownExtensions(document_.json(), withMeshes);
        scene_ = {.nodes = {{.name = "ROOT"}}, .metresPerUnit = 1, .linearColours = true};
        const std::vector<int> shown = addNodes();
        readAvatar();
        scene_.materials.resize(member(document_.json(), {"materials"}).size() + 1);
        for (int index = 0; index < count(shown) && withMeshes; ++index) addMesh(shown[index]);
        addGltfClips(document_, places_, scene_, progress_);
        return std::move(scene_);
    }

private:
    int indexOf(const Json& node) const {
        static_cast<void>(document_.at("nodes", node));
        return node;
    }

    void addTree(int top, std::vector<int>& added) {
        std::vector<std::pair<int, int>> waiting{{top, 0}};
        while (!waiting.empty()) {
            const auto [index, parent] = waiting.back();
            waiting.pop_back();
            if (places_[index].node >= 0) throw InputError("nodes[" + std::to_string(index) + "] has two parents");
            places_[index].node = count(scene_.nodes);
            scene_.nodes.push_back(nodeOf(nodes_.at(index), index, parent));
            added.push_back(index);
            const Json& children = member(nodes_.at(index), {"children"});
            for (auto child = children.rbegin(); child != children.rend(); ++child)
                waiting.emplace_back(indexOf(*child), places_[index].node);
        }
    }

    /// Adds all, since a skin may use any. Returns those that the default scene shows.
    std::vector<int> addNodes() {
        std::vector<bool> top(places_.size(), true);
        for (const Json& node : nodes_) {
            for (const Json& child : member(node, {"children"})) top[indexOf(child)] = false;
        }
        const Json& json = document_.json();
        const bool chosen = !member(json, {"scenes"}).empty();
        std::vector<int> shown;
        std::vector<int> hidden;
        if (chosen) {
            for (const Json& node : member(document_.at("scenes", json.value("scene", 0)), {"nodes"})) {
                if (top[indexOf(node)] && places_[indexOf(node)].node < 0) addTree(node, shown);
            }
        }
        for (int node = 0; node < count(top); ++node) {
            if (top[node] && places_[node].node < 0) addTree(node, chosen ? hidden : shown);
        }
        if (shown.size() + hidden.size() < top.size()) throw InputError("some of its nodes are their own ancestors");
        return shown;
    }

    void readAvatar() {
        const Json& extensions = member(document_.json(), {"extensions"});
        const auto nodeAt = [&](const Json& index) -> SourceNode& {
            return scene_.nodes[places_[indexOf(index)].node];
        };
        for (const Json& bone : member(extensions, {"VRM", "humanoid", "humanBones"})) {
            if (bone.value("node", -1) >= 0) nodeAt(bone.at("node")).role = bone.at("bone");
        }
        for (const Json& group : member(extensions, {"VRM", "secondaryAnimation", "boneGroups"})) {
            for (const Json& root : member(group, {"bones"})) {
                if (root >= 0) nodeAt(root).springy = true;
            }
        }
        for (const char* name : {"VRMC_vrm", "VRMC_vrm_animation"}) {
            for (const auto& [role, bone] : member(extensions, {name, "humanoid", "humanBones"}).items())
                nodeAt(bone.at("node")).role = role;
        }
        for (const Json& spring : member(extensions, {"VRMC_springBone", "springs"})) {
            for (const Json& joint : member(spring, {"joints"})) nodeAt(joint.at("node")).springy = true;
        }
        for (SourceNode& node : scene_.nodes)
            node.springy = node.springy || (node.parent >= 0 && scene_.nodes[node.parent].springy);
    }

    std::shared_ptr<const SourceMesh> meshOf(const Json& primitive) {
        std::shared_ptr<const SourceMesh>& known = meshes_[&primitive];
        if (known) return known;
        progress_.check();
        const Json& index = member(primitive, {"material"});
        const Json material = index.is_null() ? Json() : withMetallicRoughness(document_.at("materials", index));
        SourceMesh mesh = readPrimitive(document_, primitive, GltfMapping::ofMaterial(material));
        mesh.material = index.is_null() ? count(scene_.materials) - 1 : index.get<int>();
        if (SurfacePart& part = scene_.materials[mesh.material]; !index.is_null() && part.gltfMaterial < 0) {
            part = looks_.read(material);
            part.gltfMaterial = mesh.material;
        }
        return known = std::make_shared<const SourceMesh>(std::move(mesh));
    }

    std::vector<SourceBone> bonesOf(const Json& skin) {
        const Json& joints = skin.at("joints");
        const GltfNumbers binds =
            skin.contains("inverseBindMatrices") ? document_.accessor(skin.at("inverseBindMatrices")) : GltfNumbers();
        if (!binds.values.empty() && (binds.width != 16 || binds.size() < count(joints)))
            throw InputError("a skin has fewer bind matrices than joints");
        std::vector<SourceBone> bones;
        for (const Json& joint : joints) {
            SourceBone bone{.node = places_[indexOf(joint)].node};
            if (!binds.values.empty()) bone.offset.affine() = Eigen::Matrix4d(binds[count(bones)]).topRows<3>();
            bones.push_back(bone);
        }
        return bones;
    }

    /// One for each copy that EXT_mesh_gpu_instancing asks for.
    std::vector<Affine> copiesOf(const Json& node) {
        std::vector<Stance> stances;
        for (const auto& [name, index] :
             member(node, {"extensions", "EXT_mesh_gpu_instancing", "attributes"}).items()) {
            const GltfNumbers numbers = document_.accessor(index);
            stances.resize(std::max(count(stances), numbers.size()));
            for (int copy = 0; copy < numbers.size(); ++copy) {
                if (name == "TRANSLATION" && numbers.width == 3) stances[copy].translation = Vec3(numbers[copy]);
                if (name == "ROTATION" && numbers.width == 4)
                    stances[copy].rotation = Eigen::Quaterniond(numbers[copy]).normalized();
                if (name == "SCALE" && numbers.width == 3) stances[copy].scale = Vec3(numbers[copy]);
            }
        }
        std::vector<Affine> copies(stances.empty() ? 1 : 0, Affine::Identity());
        for (const Stance& stance : stances) copies.push_back(stance.transform());
        return copies;
    }

    void addMorphs(const Json& node, const Json& mesh, GltfPlace& place) {
        place.firstMorph = count(scene_.morphs);
        for (const Json& primitive : mesh.at("primitives"))
            place.morphs = std::max(place.morphs, count(member(primitive, {"targets"})));
        const Json& weights = member(node.contains("weights") ? node : mesh, {"weights"});
        const Json& names = member(mesh, {"extras", "targetNames"});
        for (int target = 0; target < place.morphs; ++target) {
            const bool named = names.is_array() && target < count(names) && names[target].is_string();
            scene_.morphs.push_back({unusedName(scene_.morphs, named ? names[target].get<std::string>()
                                                                     : "target " + std::to_string(target + 1)),
                                     target < count(weights) ? weights.at(target).get<double>() : 0});
        }
    }

    void addMesh(int index) {
        const Json& node = nodes_.at(index);
        if (!node.contains("mesh")) return;
        const Json& mesh = document_.at("meshes", node.at("mesh"));
        addMorphs(node, mesh, places_[index]);
        const std::vector<SourceBone> bones =
            node.contains("skin") ? bonesOf(document_.at("skins", node.at("skin"))) : std::vector<SourceBone>();
        const std::vector<Affine> copies = copiesOf(node);
        for (const Json& primitive : mesh.at("primitives")) {
            SourceInstance instance{
                .mesh = meshOf(primitive), .node = places_[index].node, .firstMorph = places_[index].firstMorph};
            if (!instance.mesh->influences.empty()) instance.bones = bones;
            for (const std::vector<Influence>& influences : instance.mesh->influences) {
                const auto absent = [&](const Influence& influence) { return influence.joint >= count(bones); };
                if (!bones.empty() && std::ranges::any_of(influences, absent))
                    throw InputError("a vertex names a joint that its skin does not have");
            }
            for (const Affine& copy : copies) scene_.instances.emplace_back(instance).local = copy;
        }
    }

    GltfDocument& document_;
    const Json& nodes_;
    const Progress& progress_;
    GltfLooks looks_;
    std::vector<GltfPlace> places_;
    std::map<const Json*, std::shared_ptr<const SourceMesh>> meshes_;
    SourceScene scene_;
};

SourceScene readGltfScene(GltfDocument& document, bool withMeshes, const Progress& progress) {
    try {
        return GltfReader(document, progress).read(withMeshes);
    } catch (const Json::exception& error) {
        const std::string cause = error.what();
        throw InputError("it is not valid glTF: " + cause.substr(cause.find(']') + 2));
    }
}

}  // namespace

SourceScene readGltf(GltfDocument& document, const Progress& progress) {
    return readGltfScene(document, true, progress);
}

SourceScene readGltfSkeleton(GltfDocument& document, const Progress& progress) {
    return readGltfScene(document, false, progress);
}

}  // namespace supple
