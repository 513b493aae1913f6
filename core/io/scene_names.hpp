#pragma once

#include <array>
#include <string_view>

namespace supple {

/// The version of the scene format that is written, and the newest that is read.
constexpr int sceneFormat = 1;

// The words of the scene file, in the order of their enumerators.
constexpr auto lawNames =
    std::to_array<std::string_view>({"linear", "corotated", "stvk", "neo-hookean", "stable-neo-hookean"});
constexpr auto qualityNames = std::to_array<std::string_view>({"draft", "normal", "fine"});
constexpr auto frameKindNames = std::to_array<std::string_view>({"affine", "quadratic"});
constexpr auto cubatureNames = std::to_array<std::string_view>({"fitted", "voxels"});
constexpr auto integratorNames = std::to_array<std::string_view>({"bdf2", "implicit-euler"});
constexpr auto modeNames = std::to_array<std::string_view>({"dynamic", "static"});
constexpr auto paintNames = std::to_array<std::string_view>({"stiffness", "density", "rigid", "pinned", "erase"});

}  // namespace supple
