#include "core/model/half_space.hpp"

#include <array>
#include <cmath>
#include <vector>

namespace supple {
namespace {

/// Beyond the tables the force is as good as a point.
constexpr int tableReach = 8;
constexpr int surfaceEntries = 32;  ///< In each unit of length.
constexpr int volumeEntries = 8;
constexpr int volumeSide = tableReach * volumeEntries + 1;

/// The Hankel transforms are summed over these wave numbers.
constexpr int waves = 160;
constexpr double waveSpacing = 0.025;
using Spectrum = Eigen::Array<double, waves, 1>;

Spectrum waveNumbers() {
    return Spectrum::LinSpaced(waveSpacing / 2, (waves - 0.5) * waveSpacing);
}

Spectrum besselTerms(double (*bessel)(double), double across) {
    return waveNumbers().unaryExpr([&](double k) { return waveSpacing * longWaveShare(k) * bessel(k * across); });
}

std::vector<double> surfaceTable() {
    std::vector<double> table(tableReach * surfaceEntries + 1);
    for (int entry = 0; entry < count(table); ++entry)
        table[entry] = besselTerms(j0, 1.0 * entry / surfaceEntries).sum();
    return table;
}

std::vector<Eigen::Array4f> volumeTable() {
    std::vector<Spectrum> decays(volumeSide);
    for (int row = 0; row < volumeSide; ++row) decays[row] = (-waveNumbers() * row / volumeEntries).exp();
    std::vector<Eigen::Array4f> table;
    for (int column = 0; column < volumeSide; ++column) {
        const Spectrum even = besselTerms(j0, 1.0 * column / volumeEntries);
        const Spectrum odd = besselTerms(j1, 1.0 * column / volumeEntries);
        for (int row = 0; row < volumeSide; ++row) {
            const Spectrum deeper = waveNumbers() * row / volumeEntries * decays[row];
            const Eigen::Array4d parts((even * decays[row]).sum(), (even * deeper).sum(), (odd * deeper).sum(),
                                       (odd * decays[row]).sum());
            table.emplace_back(parts.cast<float>());
        }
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

Sinking sinkingAt(double across, double depth) {
    static const std::vector<Eigen::Array4f> table = volumeTable();
    if (!(across < tableReach && depth < tableReach)) {
        const double distance = std::sqrt(across * across + depth * depth);
        const double steepness = depth / (distance * distance * distance);
        return {1 / distance, depth * steepness, across * steepness, across / (distance * (distance + depth))};
    }
    const auto column = static_cast<int>(across * volumeEntries);
    const auto row = static_cast<int>(depth * volumeEntries);
    const auto outwards = static_cast<float>(across * volumeEntries - column);
    const auto downwards = static_cast<float>(depth * volumeEntries - row);
    const auto inColumn = [&](int index) -> Eigen::Array4f {
        return (1 - downwards) * table[index * volumeSide + row] + downwards * table[index * volumeSide + row + 1];
    };
    const Eigen::Array4f parts = (1 - outwards) * inColumn(column) + outwards * inColumn(column + 1);
    return {parts[0], parts[1], parts[2], parts[3]};
}

}  // namespace supple
