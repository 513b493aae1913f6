#include "core/scene/rig.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "core/base/error.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

template <class Value>
Value mix(const Value& from, const Value& to, double part) {
    return from + part * (to - from);
}

Eigen::Quaterniond mix(const Eigen::Quaterniond& from, const Eigen::Quaterniond& to, double part) {
    return from.slerp(part, to).normalized();
}

/// Hermite's cubic (glTF 2.0, appendix C).
template <class Value>
Value spline(const std::array<Value, 4>& ends, double span, double t) {
    const double onward = t * t * (3 - 2 * t);
    return (1 - onward) * ends[0] + span * t * (1 - t) * ((1 - t) * ends[1] - t * ends[2]) + onward * ends[3];
}

Eigen::Quaterniond spline(const std::array<Eigen::Quaterniond, 4>& ends, double span, double t) {
    const auto sum =
        spline<Eigen::Vector4d>({ends[0].coeffs(), ends[1].coeffs(), ends[2].coeffs(), ends[3].coeffs()}, span, t);
    return sum.isZero(0) ? ends[0] : Eigen::Quaterniond(sum.normalized());
}

template <class Value>
Value interpolated(const Keys<Value>& keys, double time, const Value& stored) {
    if (keys.times.empty()) return stored;
    // Times are in single precision, and a step that is due now must not be missed for that.
    const double rounding = keys.interpolation == Interpolation::Step ? 2e-7 * (1 + std::abs(time)) : 0;
    const auto next = std::ranges::upper_bound(keys.times, time + rounding) - keys.times.begin();
    if (next == 0) return keys.values.front();
    if (next == count(keys.times) || keys.interpolation == Interpolation::Step) return keys.values[next - 1];
    const double span = keys.times[next] - keys.times[next - 1];
    const double part = (time - keys.times[next - 1]) / span;
    if (keys.interpolation == Interpolation::Linear) return mix(keys.values[next - 1], keys.values[next], part);
    return spline(
        std::array{keys.values[next - 1], keys.slopes[2 * next - 1], keys.slopes[2 * next], keys.values[next]}, span,
        part);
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
    return {interpolated(translation, time, stored.translation), interpolated(rotation, time, stored.rotation),
            interpolated(scale, time, stored.scale)};
}

double valueAt(const Keys<double>& keys, double time, double stored) {
    return interpolated(keys, time, stored);
}

double Clip::firstKey() const {
    double first = duration;
    const auto see = [&](const auto& keys) {
        if (keys.times.size() > 1) first = std::min(first, keys.times.front());
    };
    for (const NodeTrack& track : tracks) {
        see(track.translation);
        see(track.rotation);
        see(track.scale);
    }
    std::ranges::for_each(morphs, see);
    return std::max(first, 0.0);
}

std::vector<Morph> morphsOn(std::vector<Morph> morphs, const Surface& fine, double scale) {
    const int vertices = count(fine.mesh.positions);
    const int coarse = vertices - count(fine.midpoints);
    std::vector<int> places;
    for (Morph& morph : morphs) {
        places.assign(vertices, -1);
        for (Morph::Move& move : morph.moves) {
            places[move.vertex] = static_cast<int>(&move - morph.moves.data());
            move.position *= static_cast<float>(scale);
            move.stored *= static_cast<float>(scale);
        }
        for (int vertex = coarse; vertex < vertices; ++vertex) {
            const auto [from, to] = fine.midpoints[vertex - coarse];
            if (places[from] < 0 && places[to] < 0) continue;
            const Morph::Move a = places[from] < 0 ? Morph::Move() : morph.moves[places[from]];
            const Morph::Move b = places[to] < 0 ? Morph::Move() : morph.moves[places[to]];
            places[vertex] = count(morph.moves);
            morph.moves.push_back(
                {vertex, (a.position + b.position) / 2, (a.normal + b.normal) / 2, (a.stored + b.stored) / 2});
        }
    }
    return morphs;
}

void refuseName(const std::string& kind, const std::string& name, const std::vector<std::string>& known) {
    constexpr int mostListed = 80;
    std::string list;
    for (int index = 0; index < std::min(count(known), mostListed); ++index)
        list += (index > 0 ? ", \"" : "\"") + known[index] + "\"";
    if (count(known) > mostListed) list += " and more";
    throw InputError("no " + kind + " is called \"" + name + "\"; it has " + (known.empty() ? "none" : list));
}

int Rig::findJoint(const std::string& name) const {
    return indexByName(joints, name);
}

int Rig::findClip(const std::string& name) const {
    return supple::findClip(clips, name);
}

// Exporters put the armature's name and a bar before a clip's, and that may be left out.
int findClip(const std::vector<Clip>& clips, const std::string& name) {
    if (const int exact = indexByName(clips, name); exact >= 0) return exact;
    const auto found = std::ranges::find_if(clips, [&](const Clip& clip) { return clip.name.ends_with("|" + name); });
    return found == clips.end() ? -1 : static_cast<int>(found - clips.begin());
}

}  // namespace supple
