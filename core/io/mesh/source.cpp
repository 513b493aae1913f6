#include "core/io/mesh/source.hpp"

#include <algorithm>

namespace supple {

bool hasKeys(const NodeTrack& track) {
    return !track.translation.times.empty() || !track.rotation.times.empty() || !track.scale.times.empty();
}

Vec3 directionOf(UpAxis up) {
    const int index = static_cast<int>(up);
    return (index % 2 == 0 ? 1 : -1) * Vec3::Unit(index / 2);
}

std::vector<Affine> SourceScene::places(const Clip* clip, double time) const {
    std::vector<Affine> result;
    for (const SourceNode& node : nodes) {
        const NodeTrack* track = clip != nullptr ? &clip->tracks[result.size()] : nullptr;
        const Affine local =
            track != nullptr && hasKeys(*track) ? track->at(time, node.stance).transform() : node.local;
        result.push_back(node.parent < 0 ? local : result[node.parent] * local);
    }
    return result;
}

void SourceScene::addClip(Clip clip) {
    bool keyed = false;
    const auto see = [&](const auto& keys) {
        if (keys.times.empty()) return;
        keyed = true;
        clip.duration = std::max(clip.duration, keys.times.back());
    };
    for (const NodeTrack& track : clip.tracks) {
        see(track.translation);
        see(track.rotation);
        see(track.scale);
    }
    std::ranges::for_each(clip.morphs, see);
    if (!keyed) return;
    clip.name = unusedName(clips, clip.name.empty() ? "clip " + std::to_string(count(clips) + 1) : clip.name);
    clips.push_back(std::move(clip));
}

}  // namespace supple
