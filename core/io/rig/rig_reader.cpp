#include "core/io/rig/rig_reader.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/io/mesh/posing.hpp"

namespace supple {
namespace {

class RigBuilder {
public:
    explicit RigBuilder(const SourceScene& scene)
        : scene_(scene), places_(scene.places()), jointOf_(scene.nodes.size(), -1) {
        rig_.up = directionOf(scene.up);
        rig_.morphs = scene.morphs;
        addSkeleton(chooseJoints());
        bindJoints();
    }

    Rig build(const std::shared_ptr<const Surface>& stored, const std::vector<Flattened::Origin>& origins) && {
        std::vector<PosedInstance> posed;
        for (const SourceInstance& instance : scene_.instances) posed.emplace_back(scene_, places_, instance);
        std::vector<Affine> unposings;
        for (int joint = 0; joint < count(rig_.joints); ++joint)
            unposings.push_back(rig_.joints[joint].bind * places_[nodeOf_[joint]].inverse());
        Surface bound = *stored;
        double moved = 0;
        for (int vertex = 0; vertex < count(origins); ++vertex) {
            const auto [index, source] = origins[vertex];
            const SourceInstance& instance = scene_.instances[index];
            const Affine toStored = posed[index].transform(source);
            const Affine toBound = addWeights(index, posed[index].influences(source), toStored, unposings);
            bound.mesh.positions[vertex] = toBound * posed[index].position(source);
            moved = std::max(moved, (bound.mesh.positions[vertex] - stored->mesh.positions[vertex]).norm());
            const Vec3f normal =
                turnedNormal(toBound.linear() * toStored.linear().inverse(), stored->normals[vertex].cast<double>());
            if (!normal.isZero(0)) bound.normals[vertex] = normal;
            addMoves(vertex, instance, source, toBound.linear(), toStored.linear());
        }
        // Single precision leaves this much between a stored pose and a bind pose that are meant to be the same.
        const double rounding = 1e-5 * stored->mesh.bounds().diagonal().norm();
        rig_.surface = moved > rounding ? std::make_shared<const Surface>(bound) : stored;
        return std::move(rig_);
    }

private:
    /// Marks the bones, and for the vertices that have no weight the nearest node that is a bone or is animated.
    std::vector<bool> chooseJoints() {
        std::vector<bool> joints;
        for (const SourceNode& node : scene_.nodes) joints.push_back(!node.role.empty());
        for (const SourceInstance& instance : scene_.instances) {
            for (const SourceBone& bone : instance.bones) {
                if (bone.node < 0) throw InputError("no single node is the bone \"" + bone.name + "\"");
                joints[bone.node] = true;
            }
        }
        for (const SourceInstance& instance : scene_.instances) {
            int& node = carriers_.emplace_back(instance.node);
            const auto& influences = instance.mesh->influences;
            if (!instance.bones.empty() && !influences.empty() &&
                std::ranges::none_of(influences, &std::vector<Influence>::empty))
                continue;
            const auto moves = [&](const Clip& clip) { return hasKeys(clip.tracks[node]); };
            while (node > 0 && !joints[node] && std::ranges::none_of(scene_.clips, moves))
                node = scene_.nodes[node].parent;
            joints[node] = true;
        }
        return joints;
    }

    /// Keeps the joints and the nodes above them. The joints are bound in their stored pose.
    void addSkeleton(const std::vector<bool>& joints) {
        std::vector<bool> needed = joints;
        for (int node = count(needed) - 1; node > 0; --node) {
            if (needed[node]) needed[scene_.nodes[node].parent] = true;
        }
        for (const Clip& clip : scene_.clips) rig_.clips.push_back({clip.name, clip.duration, {}, clip.morphs});
        std::vector<int> kept(needed.size(), -1);
        std::vector<int> nearest(needed.size(), -1);
        for (int index = 0; index < count(needed); ++index) {
            if (!needed[index]) continue;
            const SourceNode& node = scene_.nodes[index];
            if (!node.local.matrix().allFinite()) throw InputError("a node's transform is not finite");
            kept[index] = count(rig_.nodes);
            rig_.nodes.push_back({index == 0 ? -1 : kept[node.parent], node.stance});
            for (int clip = 0; clip < count(rig_.clips); ++clip)
                rig_.clips[clip].tracks.push_back(scene_.clips[clip].tracks[index]);
            if (index > 0) nearest[index] = nearest[node.parent];
            if (!joints[index]) continue;
            rig_.joints.push_back({unusedName(rig_.joints, node.name), nearest[index], kept[index], places_[index],
                                   node.role, node.springy});
            nearest[index] = jointOf_[index] = count(nodeOf_);
            nodeOf_.push_back(index);
        }
    }

    /// Where a skinned mesh lies when it is bound: as the joints that are bound already say, or else as its fullest
    /// bone is stored. Its own node says it without that bone's pose, and is preferred if it roughly agrees.
    [[nodiscard]] Affine bindingPlace(const SourceInstance& instance, const std::vector<bool>& bound) const {
        std::vector<std::pair<bool, int>> merits;
        for (const SourceBone& bone : instance.bones) merits.emplace_back(bound[jointOf_[bone.node]], 0);
        for (const std::vector<Influence>& influences : instance.mesh->influences) {
            for (const Influence& influence : influences) ++merits[influence.joint].second;
        }
        const SourceBone& bone = instance.bones[std::ranges::max_element(merits) - merits.begin()];
        const Affine place = rig_.joints[jointOf_[bone.node]].bind * bone.offset;
        const Affine own = places_[instance.node] * instance.local;
        const Mat3 turn = place.linear() * own.linear().inverse();
        const double slip = (turn - Mat3::Identity()).norm();
        const bool posed = slip > 1e-3 && slip < 1 && std::abs(turn.determinant() - 1) < 0.3;
        return posed && !bound[jointOf_[bone.node]] ? own : place;
    }

    /// Moves the joints from their stored pose to the one in which they were skinned.
    void bindJoints() {
        std::vector<bool> bound(rig_.joints.size());
        std::vector<const SourceInstance*> waiting;
        for (const SourceInstance& instance : scene_.instances) {
            if (!instance.bones.empty()) waiting.push_back(&instance);
        }
        const auto readiness = [&](const SourceInstance* instance) {
            const auto attached = [&](const SourceBone& bone) -> bool { return bound[jointOf_[bone.node]]; };
            return std::pair(std::ranges::any_of(instance->bones, attached), instance->mesh->positions.size());
        };
        while (!waiting.empty()) {
            const auto next = std::ranges::max_element(waiting, {}, readiness);
            const Affine place = bindingPlace(**next, bound);
            for (const SourceBone& bone : (*next)->bones) {
                const int joint = jointOf_[bone.node];
                if (!bound[joint]) rig_.joints[joint].bind = place * bone.offset.inverse();
                bound[joint] = true;
            }
            waiting.erase(next);
        }
        for (int index = 0; index < count(bound); ++index) {
            Rig::Joint& joint = rig_.joints[index];
            if (!bound[index] && joint.parent >= 0)
                joint.bind =
                    rig_.joints[joint.parent].bind * places_[nodeOf_[joint.parent]].inverse() * places_[nodeOf_[index]];
            if (!joint.bind.matrix().allFinite() || !joint.bind.inverse().matrix().allFinite())
                throw InputError("the bone \"" + joint.name + "\" has no size, or is not finite");
        }
    }

    /// Adds the next vertex's weights, and returns the way from its mesh's space to the bind pose.
    Affine addWeights(int index, std::span<const Influence> influences, const Affine& toStored,
                      const std::vector<Affine>& unposings) {
        if (influences.empty()) {
            const int carrier = jointOf_[carriers_[index]];
            rig_.weights.add({{carrier, 1}});
            return unposings[carrier] * toStored;
        }
        std::vector<Influence> shares;
        Eigen::Matrix4d sum = Eigen::Matrix4d::Zero();
        for (const auto [bone, weight] : influences) {
            const SourceBone& source = scene_.instances[index].bones[bone];
            shares.push_back({jointOf_[source.node], weight});
            sum += weight * (rig_.joints[shares.back().joint].bind * source.offset).matrix();
        }
        rig_.weights.add(std::move(shares));
        return Affine(sum / sum(3, 3));
    }

    void addMoves(int vertex, const SourceInstance& instance, int source, const Mat3& toBound, const Mat3& toStored) {
        const SourceMesh& mesh = *instance.mesh;
        for (int index = 0; index < count(mesh.targets); ++index) {
            const auto offsetIn = [&](const std::vector<Vec3f>& offsets) {
                return offsets.empty() || !offsets[source].allFinite() ? Vec3::Zero().eval()
                                                                       : offsets[source].cast<double>().eval();
            };
            const Vec3 position = offsetIn(mesh.targets[index].positions);
            Vec3 normal = mesh.normals.empty() ? Vec3::Zero() : offsetIn(mesh.targets[index].normals);
            if (!normal.isZero(0)) {
                const Mat3 turn = toBound.inverse().transpose();
                normal = turn * normal / std::max((turn * mesh.normals[source].cast<double>()).norm(), 1e-300);
            }
            if (position.isZero(0) && normal.isZero(0)) continue;
            rig_.morphs[instance.firstMorph + index].moves.push_back({vertex, (toBound * position).cast<float>(),
                                                                      normal.cast<float>(),
                                                                      (toStored * position).cast<float>()});
        }
    }

    const SourceScene& scene_;
    std::vector<Affine> places_;
    std::vector<int> jointOf_;   ///< For each of the scene's nodes,
    std::vector<int> nodeOf_;    ///< and the reverse.
    std::vector<int> carriers_;  ///< For each instance, the node that moves its vertices that have no weight.
    Rig rig_;
};

}  // namespace

bool hasRig(const SourceScene& scene) {
    const auto skinned = [](const SourceInstance& instance) { return !instance.bones.empty(); };
    return !scene.morphs.empty() || !scene.clips.empty() || std::ranges::any_of(scene.instances, skinned);
}

Rig readRig(const SourceScene& scene, const std::shared_ptr<const Surface>& surface,
            const std::vector<Flattened::Origin>& origins) {
    return RigBuilder(scene).build(surface, origins);
}

}  // namespace supple
