#include "core/scene/scan/volume.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace supple {

bool canBeLabels(const Volume& volume) {
    return count(volume.levels) <= maxLabels && std::ranges::all_of(volume.levels, [](const Volume::Level& level) {
               return level.value == std::floor(level.value) &&
                      std::abs(level.value) <= std::numeric_limits<int>::max();
           });
}

bool looksLikeLabels(const Volume& volume) {
    constexpr int fewLevels = 16;
    if (!canBeLabels(volume)) return false;
    if (!volume.segments.empty()) return true;
    if (std::ranges::any_of(volume.levels, [](const Volume::Level& level) { return level.value < 0; })) return false;
    if (count(volume.levels) <= fewLevels) return true;

    // Noise keeps most of an image's voxels from equalling their neighbour.
    const std::size_t stride = (volume.codes.size() / 2'000'000) | 1U;
    int filled = 0;
    int repeated = 0;
    for (std::size_t index = 1; index < volume.codes.size(); index += stride) {
        if (volume.levels[volume.codes[index]].value == 0) continue;
        ++filled;
        if (volume.codes[index] == volume.codes[index - 1]) ++repeated;
    }
    return repeated > 0.6 * filled;
}

std::vector<Volume::Level> sortedLevels(const Volume& volume) {
    std::map<double, std::int64_t> voxels;
    for (const Volume::Level& level : volume.levels) {
        if (level.voxels > 0) voxels[level.value] += level.voxels;
    }
    std::vector<Volume::Level> sorted;
    for (const auto& [value, number] : voxels) sorted.push_back({value, number});
    return sorted;
}

double quantile(const std::vector<Volume::Level>& sorted, double share) {
    double left = 0;
    for (const Volume::Level& level : sorted) left += share * level.voxels;
    for (const Volume::Level& level : sorted) {
        left -= level.voxels;
        if (left <= 0) return level.value;
    }
    return sorted.back().value;
}

}  // namespace supple
