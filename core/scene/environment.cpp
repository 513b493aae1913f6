#include "core/scene/environment.hpp"

#include <algorithm>
#include <iterator>
#include <numbers>

namespace supple {
namespace {

/// Keys that turn about one axis interpolate their angles, so that a roller can make several turns between two keys.
Pose between(const Placement& from, const Placement& to, double fraction) {
    const Vec3 translate = from.translate + fraction * (to.translate - from.translate);
    const Vec3 axis = (from.degrees == 0 ? to.axis : from.axis).normalized();
    if (to.degrees == 0 || axis.isApprox(to.axis.normalized())) {
        return Placement{translate, axis, from.degrees + fraction * (to.degrees - from.degrees)}.pose();
    }
    const Eigen::Quaterniond start(from.pose().linear());
    return Eigen::Translation3d(translate) * start.slerp(fraction, Eigen::Quaterniond(to.pose().linear()));
}

}  // namespace

Pose ColliderSpec::poseAt(double time) const {
    if (keys.empty()) return placement.pose();
    const auto next = std::ranges::upper_bound(keys, time, {}, &ColliderKey::time);
    if (next == keys.begin()) return next->placement.pose();
    const ColliderKey& previous = *std::prev(next);
    if (next == keys.end()) return previous.placement.pose();
    return between(previous.placement, next->placement, (time - previous.time) / (next->time - previous.time));
}

Vec3 Wind::at(double time) const {
    Vec3 mean = velocity.at(time);
    if (gusts == 0 || mean.isZero(0)) return mean;
    // Waves from 0.13 to 3.6 Hz in no simple ratio, weaker as they quicken, as in Kolmogorov's spectrum.
    constexpr int waves = 8;
    constexpr double slowest = 0.8;  // rad/s
    constexpr double sideways = 0.5;
    Vec3 sum = Vec3::Zero();
    double power = 0;
    for (int wave = 0; wave < waves; ++wave) {
        const double ratio = std::pow(std::numbers::phi, wave);
        for (int axis = 0; axis < 3; ++axis)
            sum[axis] +=
                std::sin(slowest * ratio * (1 + 0.13 * axis) * time + 2.4 * (wave + 3 * axis)) / std::cbrt(ratio);
        power += std::pow(ratio, -2.0 / 3) / 2;
    }
    sum *= gusts / std::sqrt(power);
    const Vec3 across = mean.unitOrthogonal();
    return (1 + sum[0]) * mean + sideways * (sum[1] * mean.norm() * across + sum[2] * mean.cross(across));
}

bool Wind::changesBetween(double from, double to) const {
    return velocity.changesBetween(from, to) || (gusts > 0 && !velocity.at(to).isZero(0));
}

int Environment::findCollider(const std::string& name) const {
    const auto found = std::ranges::find(colliders, name, &ColliderSpec::name);
    return found == colliders.end() ? -1 : static_cast<int>(found - colliders.begin());
}

}  // namespace supple
