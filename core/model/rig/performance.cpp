#include "core/model/rig/performance.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace supple {
namespace {

constexpr double longestBridge = 0.3;  // s
constexpr int everyVertex = std::numeric_limits<int>::max();

double rootMeanSquare(const Eigen::Matrix3Xd& vectors) {
    return std::sqrt(vectors.colwise().squaredNorm().mean());
}

}  // namespace

Performance::Performance(std::shared_ptr<const Rig> rig, Clip clip, const RigSpec& spec, double scale,
                         std::vector<bool> released)
    : rig_(std::move(rig)),
      clip_(std::move(clip)),
      released_(std::move(released)),
      scale_(scale),
      speed_(spec.speed),
      start_(spec.start),
      seamless_(spec.seamless),
      firstKey_(clip_.firstKey()) {
    for (const Rig::Joint& joint : rig_->joints) unbinding_.push_back(joint.bind.inverse());
    if (clip_.duration > firstKey_) planLoop(spec.seamless ? true : spec.loop);
}

void Performance::blend(double from, double to, double part, Posed& posed) const {
    posed.nodes.resize(rig_->nodes.size());
    posed.skinning.assign(rig_->joints.size(), Affine::Identity());
    if (clip_.tracks.empty()) return;
    for (int index = 0; index < count(posed.nodes); ++index) {
        const Rig::Node& node = rig_->nodes[index];
        Stance stance = clip_.tracks[index].at(from, node.stored);
        if (part > 0) stance = stance.towards(clip_.tracks[index].at(to, node.stored), part);
        posed.nodes[index] = node.parent < 0 ? stance.transform() : posed.nodes[node.parent] * stance.transform();
    }
    for (int index = 0; index < count(posed.skinning); ++index) {
        const Rig::Joint& joint = rig_->joints[index];
        if (released_[index] && joint.parent >= 0) {
            posed.skinning[index] = posed.skinning[joint.parent];
            continue;
        }
        posed.skinning[index] = posed.nodes[joint.node] * unbinding_[index];
        posed.skinning[index].translation() *= scale_;
    }
}

/// Some of the skin's vertices, in metres.
Eigen::Matrix3Xd Performance::samplesAt(double clipTime, int wanted) const {
    Posed posed;
    blend(clipTime, clipTime, 0, posed);
    const std::vector<Vec3>& positions = rig_->surface->mesh.positions;
    const int stride = 1 + count(positions) / wanted;
    Eigen::Matrix3Xd samples = Eigen::Matrix3Xd::Zero(3, count(positions) / stride);
    for (int sample = 0; sample < samples.cols(); ++sample) {
        for (const auto [joint, weight] : rig_->weights[sample * stride])
            samples.col(sample) += weight * (posed.skinning[joint] * Vec3(scale_ * positions[sample * stride]));
    }
    return samples;
}

void Performance::planLoop(std::optional<bool> asked) {
    constexpr double glance = 1.0 / 30;  // s
    const double size = scale_ * rig_->surface->mesh.bounds().diagonal().norm();
    const Eigen::Matrix3Xd first = samplesAt(firstKey_);
    const Eigen::Matrix3Xd last = samplesAt(clip_.duration);

    // A stair's climb is kept, but not a fall to the ground. Nor is what a cycle that lacks its last frame sways by.
    const Vec3 shift = (last - first).rowwise().mean();
    const bool samePose = rootMeanSquare((last - first).colwise() - shift) < 0.01 * size;
    const Vec3 travel = samePose ? shift : Vec3(shift - shift.dot(rig_->up) * rig_->up);
    if (travel.norm() > 0.03 * size) travel_ = travel;

    const double gap = rootMeanSquare((last - first).colwise() - travel_);
    const Vec3 stride = travel_ * glance / (clip_.duration - firstKey_);
    const double speed = (rootMeanSquare((samplesAt(firstKey_ + glance) - first).colwise() - stride) +
                          rootMeanSquare((last - samplesAt(clip_.duration - glance)).colwise() - stride)) /
                         (2 * glance);
    const bool endsMeet = gap < std::clamp(2.5 * glance * speed, 0.005 * size, 0.06 * size);
    const bool arrives = rootMeanSquare(last - samplesAt(clip_.duration - glance)) < 0.4 * stride.norm();
    if (!asked.value_or(endsMeet && !arrives)) {
        travel_.setZero();
        return;
    }
    if (gap > 1e-4 * size) bridge_ = gap < longestBridge * speed ? gap / speed : longestBridge;
    period_ = clip_.duration - firstKey_ + bridge_;
    travel_ *= period_ / (period_ - bridge_);  // It walks on across the bridge.
}

double Performance::cycle(double timeStep) const {
    if (speed_ == 0 || period_ == 0) return 0;
    return seamless_ ? timeStep * std::max(1.0, std::round(period_ / speed_ / timeStep)) : period_ / speed_;
}

bool Performance::goesOn(double time) const {
    return speed_ > 0 && (period_ > 0 || start_ + speed_ * time < clip_.duration);
}

double Performance::duration() const {
    return speed_ > 0 ? std::max(0.0, clip_.duration - start_) / speed_ : 0;
}

bool Performance::movesNothing() const {
    constexpr int looks = 23;
    const double slight = 1e-6 * scale_ * rig_->surface->mesh.bounds().diagonal().norm();
    const Eigen::Matrix3Xd first = samplesAt(0, everyVertex);
    for (int look = 1; look <= looks; ++look) {
        if ((samplesAt(clip_.duration * look / looks, everyVertex) - first).cwiseAbs().maxCoeff() > slight)
            return false;
    }
    return std::ranges::all_of(clip_.morphs, [](const Keys<double>& keys) {
        return std::ranges::adjacent_find(keys.values, std::not_equal_to()) == keys.values.end();
    });
}

Bounds Performance::reach() const {
    constexpr int looks = 40;
    constexpr int vertices = 5000;
    Bounds bounds;
    for (int look = 0; look <= looks && speed_ > 0; ++look) {
        const Eigen::Matrix3Xd samples = samplesAt(clip_.duration * look / looks, vertices);
        bounds.extend(Vec3(samples.rowwise().minCoeff())).extend(Vec3(samples.rowwise().maxCoeff()));
    }
    return bounds;
}

Performance::Moment Performance::momentAt(double time, double timeStep) const {
    const double length = cycle(timeStep);
    const double clipTime = start_ + time * (length > 0 ? period_ / length : speed_);
    if (period_ == 0) return {clipTime};
    const double cycles = std::floor((clipTime - firstKey_) / period_);
    const double within = clipTime - cycles * period_;
    double part = bridge_ > 0 ? std::clamp((within - clip_.duration) / bridge_, 0.0, 1.0) : 0;
    // A bridge of a frame or two carries on the clip's motion, and a long one is a move of its own.
    if (bridge_ > longestBridge / 2) part = part * part * (3 - 2 * part);
    return {std::min(within, clip_.duration), part, cycles + part};
}

void Performance::pose(double time, double timeStep, Posed& posed) const {
    const auto [clipTime, bridged, cycles] = momentAt(time, timeStep);
    blend(clipTime, firstKey_, bridged, posed);
    for (Affine& skinning : posed.skinning) skinning.translation() += cycles * travel_;
}

std::vector<float> Performance::morphWeights(double time, double timeStep) const {
    const auto [clipTime, bridged, cycles] = momentAt(time, timeStep);
    std::vector<float> weights;
    for (const Keys<double>& keys : clip_.morphs) {
        const double stored = rig_->morphs[weights.size()].weight;
        weights.push_back(static_cast<float>(
            std::lerp(valueAt(keys, clipTime, stored), valueAt(keys, firstKey_, stored), bridged) - stored));
    }
    return weights;
}

}  // namespace supple
