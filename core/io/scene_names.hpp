#pragma once

#include <array>
#include <string_view>

namespace supple {

/// The version of the scene format that is written, and the newest that is read.
constexpr int sceneFormat = 1;

// The words of the scene file, in the order of their enumerators.
constexpr auto lawNames = std::to_array<std::string_view>(
    {"linear", "corotated", "stvk", "neo-hookean", "stable-neo-hookean", "mooney-rivlin"});
constexpr auto qualityNames = std::to_array<std::string_view>({"draft", "normal", "fine"});
constexpr auto methodNames = std::to_array<std::string_view>({"frames", "voxels", "tets", "cage"});
constexpr auto frameKindNames = std::to_array<std::string_view>({"affine", "quadratic", "rigid"});
constexpr auto blendNames = std::to_array<std::string_view>({"linear", "dual-quaternion"});
constexpr auto weightNames = std::to_array<std::string_view>({"smooth", "harmonic", "compliance", "geodesic", "chain"});
constexpr auto cubatureNames = std::to_array<std::string_view>({"fitted", "voxels", "regions"});
constexpr auto coarseningNames = std::to_array<std::string_view>({"inherited", "fill-ratio"});
constexpr auto integratorNames = std::to_array<std::string_view>({"bdf2", "implicit-euler"});
constexpr auto modeNames = std::to_array<std::string_view>({"dynamic", "static"});
constexpr auto paintNames = std::to_array<std::string_view>({"stiffness", "density", "rigid", "pinned", "erase"});

}  // namespace supple
