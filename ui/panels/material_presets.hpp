#pragma once

#include <array>

#include "core/material/material.hpp"

namespace supple {

struct MaterialPreset {
    const char* name;
    Material material;
};

/// Typical values at small strain, from soft to stiff. Real tissues vary by a factor of ten.
inline constexpr std::array materialPresets{
    MaterialPreset{"Fat", {3e3, 0.45, 920}},     MaterialPreset{"Jelly", {1e4, 0.45, 1050}},
    MaterialPreset{"Muscle", {3e4, 0.45, 1060}}, MaterialPreset{"Foam", {5e4, 0.2, 50}},
    MaterialPreset{"Skin", {2e5, 0.45, 1100}},   MaterialPreset{"Silicone", {3e5, 0.47, 1100}},
    MaterialPreset{"Rubber", {2e6, 0.47, 1100}}, MaterialPreset{"Cartilage", {1e7, 0.4, 1100}},
    MaterialPreset{"Tendon", {5e8, 0.4, 1150}},  MaterialPreset{"Plastic", {2e9, 0.37, 1100}},
    MaterialPreset{"Wood", {1e10, 0.3, 600}},    MaterialPreset{"Bone", {1.5e10, 0.3, 1900}},
    MaterialPreset{"Steel", {2e11, 0.3, 7850}},
};

}  // namespace supple
