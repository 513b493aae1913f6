#include "core/scene/environment.hpp"

#include <algorithm>
#include <iterator>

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

}  // namespace supple
