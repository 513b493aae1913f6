#pragma once

#include <cmath>
#include <vector>

namespace supple {

/// Round values from `low` to `high`, at most about `most` of them, a power of ten times 1, 2 or 5 apart.
inline std::vector<double> roundTicks(double low, double high, double most) {
    std::vector<double> ticks;
    if (!(high > low) || !std::isfinite(high - low)) return ticks;
    const double least = (high - low) / std::fmax(most, 1);
    const double power = std::pow(10, std::floor(std::log10(least)));
    double step = 10 * power;
    for (const double multiple : {5, 2, 1}) {
        if (multiple * power >= least) step = multiple * power;
    }
    const double first = std::ceil(low / step);
    const auto steps = static_cast<int>(std::floor(high / step) - first);
    for (int index = 0; index <= steps; ++index) ticks.push_back((first + index) * step);
    return ticks;
}

}  // namespace supple
