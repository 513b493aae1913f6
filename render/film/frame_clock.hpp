#pragma once

#include <algorithm>
#include <vector>

namespace supple {

/// Says when frames are due as simulation time passes. The first is at the start, and none is at the very end, so that
/// a film lasts as long as its motion.
class FrameClock {
public:
    explicit FrameClock(double fps) : fps_(fps) {}

    /// The simulation times of the frames from `from` up to `to`. Time that stands still or goes back has none.
    std::vector<double> advance(double from, double to) {
        std::vector<double> times;
        if (to <= from) return times;
        const double start = elapsed_;
        elapsed_ += (to - from) * fps_;
        for (; next_ < elapsed_ - rounding; ++next_) times.push_back(from + (std::max(next_ - start, 0.0) / fps_));
        return times;
    }

private:
    static constexpr double rounding = 1e-6;

    double fps_;
    double elapsed_ = 0;  ///< In frames.
    int next_ = 0;
};

}  // namespace supple
