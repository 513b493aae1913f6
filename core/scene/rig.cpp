#include "core/scene/rig.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

Vec3 mix(const Vec3& from, const Vec3& to, double part) {
    return from + part * (to - from);
}

Eigen::Quaterniond mix(const Eigen::Quaterniond& from, const Eigen::Quaterniond& to, double part) {
    return from.slerp(part, to).normalized();
}

template <class Value>
Value valueAt(const Keys<Value>& keys, double time, const Value& stored) {
    if (keys.times.empty()) return stored;
    const auto next = std::ranges::upper_bound(keys.times, time) - keys.times.begin();
    if (next == 0) return keys.values.front();
    if (next == count(keys.times)) return keys.values.back();
    return mix(keys.values[next - 1], keys.values[next],
               (time - keys.times[next - 1]) / (keys.times[next] - keys.times[next - 1]));
}

template <class Named>
int indexByName(const std::vector<Named>& items, const std::string& name) {
    const auto found = std::ranges::find(items, name, &Named::name);
    return found == items.end() ? -1 : static_cast<int>(found - items.begin());
}

}  // namespace

void SkinWeights::add(std::vector<Influence> influences, int most) {
    for (auto influence = influences.begin(); influence != influences.end(); ++influence) {
        const auto first = std::ranges::find(influences, influence->joint, &Influence::joint);
        if (first != influence) first->weight += std::exchange(influence->weight, 0.0F);
    }
    std::erase_if(influences, [](const Influence& influence) { return !(influence.weight > 0); });
    std::ranges::stable_sort(influences, std::greater(), &Influence::weight);
    influences.resize(std::min(count(influences), most));
    float total = 0;
    for (const Influence& influence : influences) total += influence.weight;
    for (const Influence& influence : influences) entries_.push_back({influence.joint, influence.weight / total});
    starts_.push_back(count(entries_));
}

Stance Stance::of(const Affine& transform) {
    Vec3 scale = transform.linear().colwise().norm();
    if (transform.linear().determinant() < 0) scale.x() *= -1;
    const Vec3 inverse = (scale.array() == 0).select(0, scale.cwiseInverse());
    return {transform.translation(), Eigen::Quaterniond(nearestRotation(transform.linear() * inverse.asDiagonal())),
            scale};
}

Stance Stance::towards(const Stance& other, double part) const {
    return {mix(translation, other.translation, part), mix(rotation, other.rotation, part),
            mix(scale, other.scale, part)};
}

Stance NodeTrack::at(double time, const Stance& stored) const {
    return {valueAt(translation, time, stored.translation), valueAt(rotation, time, stored.rotation),
            valueAt(scale, time, stored.scale)};
}

int Rig::findJoint(const std::string& name) const {
    return indexByName(joints, name);
}

// Exporters put the armature's name and a bar before a clip's, and that may be left out.
int Rig::findClip(const std::string& name) const {
    if (const int exact = indexByName(clips, name); exact >= 0) return exact;
    const auto found = std::ranges::find_if(clips, [&](const Clip& clip) { return clip.name.ends_with("|" + name); });
    return found == clips.end() ? -1 : static_cast<int>(found - clips.begin());
}

}  // namespace supple
