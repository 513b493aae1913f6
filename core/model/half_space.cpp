#include "core/model/half_space.hpp"

#include <cmath>
#include <vector>

namespace supple {
namespace {

/// Beyond the table the force is as good as a point.
constexpr int tableReach = 8;
constexpr int surfaceEntries = 32;  ///< In each unit of length.

/// The Hankel transform is summed over these wave numbers.
constexpr int waves = 160;
constexpr double waveSpacing = 0.025;

std::vector<double> surfaceTable() {
    std::vector<double> table(tableReach * surfaceEntries + 1);
    for (int wave = 0; wave < waves; ++wave) {
        const double k = (wave + 0.5) * waveSpacing;
        const double share = waveSpacing * longWaveShare(k);
        for (int entry = 0; entry < count(table); ++entry) table[entry] += share * j0(k * entry / surfaceEntries);
    }
    return table;
}

}  // namespace

double longWaveShare(double k) {
    return std::exp(-k * k) * (1 + k * k);
}

double surfaceSinking(double distance) {
    static const std::vector<double> table = surfaceTable();
    if (!(distance < tableReach)) return 1 / distance;
    const double place = distance * surfaceEntries;
    const auto entry = static_cast<int>(place);
    return table[entry] + (place - entry) * (table[entry + 1] - table[entry]);
}

}  // namespace supple
