#pragma once

#include <deque>

#include "core/base/vector.hpp"

namespace supple {

/// Mouse events and steps come at unrelated times. Taking the latest event at each step would make the target's speed
/// jump between zero and double, and a throw depend on luck; this reads the path between events instead.
class PointerPath {
public:
    /// s: how far behind the present to read, so that there is an event on either side.
    static constexpr double delay = 0.02;

    /// Times are in seconds of any steady clock, and must not go back.
    void add(double time, const Vec3& point);
    /// The point `delay` before `time`. Earlier parts of the path are dropped.
    Vec3 read(double time);
    /// Whether the last `read` gave the end of the path.
    [[nodiscard]] bool finished() const { return samples_.size() == 1; }
    [[nodiscard]] const Vec3& end() const { return samples_.back().point; }

private:
    struct Sample {
        double time = 0;
        Vec3 point;
    };
    std::deque<Sample> samples_;
};

}  // namespace supple
