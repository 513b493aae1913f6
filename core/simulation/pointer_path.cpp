#include "core/simulation/pointer_path.hpp"

namespace supple {

void PointerPath::add(double time, const Vec3& point) {
    // A mouse that lies still sends nothing, so after a long gap it has only just begun to move.
    if (!samples_.empty() && time - samples_.back().time > 2 * delay) {
        samples_.push_back({.time = time - delay, .point = samples_.back().point});
    }
    samples_.push_back({.time = time, .point = point});
}

Vec3 PointerPath::read(double time) {
    time -= delay;
    while (samples_.size() > 1 && samples_[1].time <= time) samples_.pop_front();
    const Sample& from = samples_[0];
    if (finished() || time <= from.time) return from.point;
    const Sample& to = samples_[1];
    return from.point + (time - from.time) / (to.time - from.time) * (to.point - from.point);
}

}  // namespace supple
