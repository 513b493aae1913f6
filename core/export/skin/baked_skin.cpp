#include "core/export/skin/baked_skin.hpp"

#include <algorithm>

namespace supple {
namespace {

template <class Vector>
void roundToFloats(Vector& vector) {
    for (double& value : vector) value = static_cast<float>(value);
}

}  // namespace

Stance BakedJoint::at(double time) const {
    const int later = static_cast<int>(std::ranges::upper_bound(times, time) - times.begin());
    if (later == 0) return keys.front();
    if (later == count(keys)) return keys.back();
    return keys[later - 1].towards(keys[later], (time - times[later - 1]) / (times[later] - times[later - 1]));
}

void BakedJoint::addKey(float time, const Affine& local) {
    const Stance last = keys.empty() ? Stance() : keys.back();
    // Below a bone that is scaled to nothing, any key serves.
    Stance key = local.matrix().allFinite() ? Stance::of(local) : last;
    if (!(std::abs(key.rotation.norm() - 1) < 1e-3)) key.rotation = last.rotation;
    key.rotation.normalize();
    if (key.rotation.dot(last.rotation) < 0) key.rotation.coeffs() *= -1;
    if ((key.scale - Vec3::Ones()).norm() < 1e-5) key.scale.setOnes();
    roundToFloats(key.translation);
    roundToFloats(key.rotation.coeffs());
    roundToFloats(key.scale);
    times.push_back(time);
    keys.push_back(key);
}

void BakedJoint::thin(double reach, double tolerance, const std::vector<float>& fixed) {
    std::vector<Affine> exact;
    for (const Stance& key : keys) exact.push_back(key.transform());
    // Douglas and Peucker's method: a span is split at its worst key until none is too far off.
    std::vector<bool> kept(keys.size());
    std::vector<std::pair<int, int>> spans;
    for (int key = 0; key < count(keys); ++key) {
        kept[key] = key == 0 || key + 1 == count(keys) || std::ranges::count(fixed, times[key]) > 0;
        if (kept[key]) spans.emplace_back(spans.empty() ? 0 : spans.back().second, key);
    }
    while (!spans.empty()) {
        const auto [from, to] = spans.back();
        spans.pop_back();
        int worst = -1;
        double largest = tolerance;
        for (int key = from + 1; key < to; ++key) {
            const double part = static_cast<double>(times[key] - times[from]) / (times[to] - times[from]);
            const Eigen::Matrix<double, 3, 4> gap =
                keys[from].towards(keys[to], part).transform().affine() - exact[key].affine();
            const double error = gap.col(3).norm() + reach * gap.leftCols<3>().norm();
            if (error <= largest) continue;
            largest = error;
            worst = key;
        }
        // Engines disagree on how to turn through a wide angle.
        if (worst < 0 && to > from + 1 && keys[from].rotation.dot(keys[to].rotation) < 0.99) worst = (from + to) / 2;
        if (worst < 0) continue;
        kept[worst] = true;
        spans.insert(spans.end(), {{from, worst}, {worst, to}});
    }
    int size = 0;
    for (int key = 0; key < count(kept); ++key) {
        if (!kept[key]) continue;
        times[size] = times[key];
        keys[size++] = keys[key];
    }
    times.resize(size);
    keys.resize(size);
}

std::vector<Vec3> BakedSkin::morphedAt(std::vector<Vec3> rest, double time) const {
    if (morphTimes.empty()) return rest;
    const int later = static_cast<int>(std::ranges::upper_bound(morphTimes, time) - morphTimes.begin());
    const int from = std::max(later - 1, 0);
    const int to = std::min(later, count(morphTimes) - 1);
    const double part = to > from ? (time - morphTimes[from]) / (morphTimes[to] - morphTimes[from]) : 0;
    for (int morph = 0; morph < count(morphs); ++morph) {
        const double weight = (1 - part) * morphKeys[from][morph] + part * morphKeys[to][morph];
        if (weight == 0) continue;
        for (const Morph::Move& move : morphs[morph].moves) rest[move.vertex] += weight * move.position.cast<double>();
    }
    return rest;
}

std::vector<Affine> BakedSkin::movesAt(double time) const {
    std::vector<Affine> moves;
    for (const BakedJoint& joint : joints) {
        const Affine local = joint.at(time).transform();
        moves.push_back(joint.parent < 0 ? local : moves[joint.parent] * local);
    }
    for (int joint = 0; joint < count(joints); ++joint) moves[joint] = moves[joint] * joints[joint].bind.inverse();
    return moves;
}

}  // namespace supple
