#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/vector.hpp"

namespace supple {

constexpr std::int64_t maxVolumeVoxels = std::int64_t{1} << 30;
constexpr int maxVolumeSide = 32768;
constexpr int maxLabels = 4096;

/// The index of `at` in a block of `size` that is stored with x running fastest.
inline std::size_t indexIn(const Vec3i& size, const Vec3i& at) {
    return (static_cast<std::size_t>(at.z()) * size.y() + at.y()) * size.x() + at.x();
}

/// A scan or a label map. A voxel holds the index of its value, so it takes two bytes whatever the file's type, and
/// whatever depends on the value is worked out once for each level.
struct Volume {
    struct Level {
        double value = 0;
        std::int64_t voxels = 0;
    };
    /// What the file says of a label.
    struct Segment {
        std::string name;
        std::optional<Vec3> colour;  ///< sRGB from 0 to 1.
    };

    Vec3i size = Vec3i::Zero();
    /// From a voxel's indices to its centre in the file's own space, in metres.
    Eigen::Affine3d toSpace = Eigen::Affine3d::Identity();
    bool facesPlusY = false;  ///< Whether the subject's front is towards +y, as in RAS space, and not towards -y.
    std::vector<std::uint16_t> codes;
    std::vector<Level> levels;  ///< For each code, in no order.
    std::map<int, Segment> segments;

    [[nodiscard]] int codeAt(const Vec3i& at) const { return codes[indexIn(size, at)]; }
    [[nodiscard]] double valueAt(const Vec3i& at) const { return levels[codeAt(at)].value; }
    /// The length in metres of a step along each of the three indices.
    [[nodiscard]] Vec3 spacing() const { return toSpace.linear().colwise().norm(); }
};

/// Whether the values are whole numbers, and few enough for a table.
bool canBeLabels(const Volume& volume);

/// Whether they are labels rather than measurements: the file names them, or they come in flat patches.
bool looksLikeLabels(const Volume& volume);

/// The levels that some voxel has, in ascending order.
std::vector<Volume::Level> sortedLevels(const Volume& volume);

/// The value that `share` of the voxels lie below.
double quantile(const std::vector<Volume::Level>& sorted, double share);

}  // namespace supple
