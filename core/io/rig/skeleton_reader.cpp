#include "core/io/rig/skeleton_reader.hpp"

#include <assimp/scene.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "core/base/error.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

Vec3 valueOf(const aiVectorKey& key) {
    return {key.mValue.x, key.mValue.y, key.mValue.z};
}

Eigen::Quaterniond valueOf(const aiQuatKey& key) {
    return {key.mValue.w, key.mValue.x, key.mValue.y, key.mValue.z};
}

bool usable(Vec3& value) {
    return value.allFinite();
}

bool usable(Eigen::Quaterniond& value) {
    if (!std::isnormal(value.squaredNorm())) return false;
    value.normalize();
    return true;
}

/// Leaves out keys that are out of order or not finite. Returns the time of the last.
template <class Key, class Value>
double readKeys(std::span<Key> given, double ticksPerSecond, Keys<Value>& keys) {
    for (const Key& key : given) {
        const double time = key.mTime / ticksPerSecond;
        Value value = valueOf(key);
        if (!std::isfinite(time) || !usable(value) || (!keys.times.empty() && time <= keys.times.back())) continue;
        keys.times.push_back(time);
        keys.values.push_back(value);
    }
    return keys.times.empty() ? 0 : keys.times.back();
}

std::string unusedName(const std::vector<Clip>& clips, const std::string& wanted) {
    std::string name = wanted;
    for (int number = 2; std::ranges::count(clips, name, &Clip::name) > 0; ++number)
        name = wanted + " " + std::to_string(number);
    return name;
}

}  // namespace

Affine affineOf(const aiMatrix4x4& matrix) {
    Affine transform = Affine::Identity();
    for (unsigned entry = 0; entry < 12; ++entry) transform(entry / 4, entry % 4) = matrix[entry / 4][entry % 4];
    return transform;
}

SkeletonReader::SkeletonReader(const aiScene& scene) : scene_(scene) {
    std::vector<Node> waiting{{scene.mRootNode}};
    while (!waiting.empty()) {
        const Node node = waiting.back();
        waiting.pop_back();
        if (node.source == nullptr) continue;
        const int index = count(nodes_);
        nodes_.push_back(node);
        // Artists often give a mesh the name of its bone.
        if (const auto [entry, isNew] = named_.try_emplace(decodeText(node.source->mName.C_Str()), index); !isNew) {
            if (nodes_[entry->second].source->mNumMeshes > 0 && node.source->mNumMeshes == 0) {
                entry->second = index;
            } else if (node.source->mNumMeshes == 0) {
                nodes_[entry->second].ambiguous = true;
            }
        }
        for (unsigned child = node.source->mNumChildren; child-- > 0;)
            waiting.push_back({node.source->mChildren[child], index});
    }
    for (const aiAnimation* animation : std::span(scene.mAnimations, scene.mNumAnimations)) {
        for (const aiNodeAnim* channel : std::span(animation->mChannels, animation->mNumChannels)) {
            const auto node = named_.find(decodeText(channel->mNodeName.C_Str()));
            if (node != named_.end()) nodes_[node->second].animated = true;
        }
    }
}

void SkeletonReader::addBone(const std::string& name) {
    const auto node = named_.find(name);
    if (node == named_.end()) throw InputError("the bone \"" + name + "\" is not among its nodes");
    if (nodes_[node->second].ambiguous) throw InputError("several bones are called \"" + name + "\"");
    nodes_[node->second].joint = true;
}

std::string SkeletonReader::addCarrier(const aiNode& node) {
    for (const aiNode* above = &node; above != nullptr; above = above->mParent) {
        const auto found = named_.find(decodeText(above->mName.C_Str()));
        if (found == named_.end()) continue;
        Node& candidate = nodes_[found->second];
        if (!candidate.joint && !candidate.animated && above->mParent != nullptr) continue;
        candidate.joint = true;
        return found->first;
    }
    throw InputError("a mesh hangs from no node");
}

std::vector<Clip> SkeletonReader::clips(const std::vector<int>& places, int kept) const {
    constexpr double usualTicksPerSecond = 25;
    std::vector<Clip> result;
    for (const aiAnimation* animation : std::span(scene_.mAnimations, scene_.mNumAnimations)) {
        const double rate = animation->mTicksPerSecond > 0 ? animation->mTicksPerSecond : usualTicksPerSecond;
        Clip clip{.name = decodeText(animation->mName.C_Str()), .tracks = std::vector<NodeTrack>(kept)};
        bool moves = false;
        for (const aiNodeAnim* channel : std::span(animation->mChannels, animation->mNumChannels)) {
            const auto node = named_.find(decodeText(channel->mNodeName.C_Str()));
            if (node == named_.end() || places[node->second] < 0) continue;
            NodeTrack& track = clip.tracks[places[node->second]];
            clip.duration = std::max(
                {clip.duration,
                 readKeys(std::span(channel->mPositionKeys, channel->mNumPositionKeys), rate, track.translation),
                 readKeys(std::span(channel->mRotationKeys, channel->mNumRotationKeys), rate, track.rotation),
                 readKeys(std::span(channel->mScalingKeys, channel->mNumScalingKeys), rate, track.scale)});
            moves = true;
        }
        if (!moves) continue;
        clip.name = unusedName(result, clip.name.empty() ? "clip " + std::to_string(count(result) + 1) : clip.name);
        result.push_back(std::move(clip));
    }
    return result;
}

Rig SkeletonReader::skeleton() const {
    std::vector<bool> needed(nodes_.size());
    for (int index = count(nodes_) - 1; index >= 0; --index) {
        needed[index] = needed[index] || nodes_[index].joint;
        if (needed[index] && nodes_[index].parent >= 0) needed[nodes_[index].parent] = true;
    }
    Rig rig;
    std::vector<int> places(nodes_.size(), -1);
    std::vector<int> nearestJoints(nodes_.size(), -1);
    std::vector<Affine> stored(nodes_.size());
    for (int index = 0; index < count(nodes_); ++index) {
        if (!needed[index]) continue;
        const Node& node = nodes_[index];
        const Affine local = affineOf(node.source->mTransformation);
        if (!local.matrix().allFinite()) throw InputError("a node's transform is not finite");
        const bool top = node.parent < 0;
        places[index] = count(rig.nodes);
        rig.nodes.push_back({top ? -1 : places[node.parent], Stance::of(local)});
        stored[index] = top ? local : stored[node.parent] * local;
        nearestJoints[index] = top ? -1 : nearestJoints[node.parent];
        if (!node.joint) continue;
        rig.joints.push_back(
            {decodeText(node.source->mName.C_Str()), nearestJoints[index], places[index], stored[index]});
        nearestJoints[index] = count(rig.joints) - 1;
    }
    rig.clips = clips(places, count(rig.nodes));
    return rig;
}

}  // namespace supple
