#pragma once

#include <array>

#include "core/material/material.hpp"

namespace supple {

struct MaterialPreset {
    const char* name;
    Material material;
    double damping;  ///< s: Rayleigh's stiffness damping.
};

/// Typical values at small strain, from soft to stiff. Real tissues vary by a factor of ten. The damping gives a ball
/// of 10 cm about the rebound that the material is known for.
inline constexpr std::array materialPresets{
    MaterialPreset{"Fat", {3e3, 0.45, 920}, 0.04},       MaterialPreset{"Jelly", {1e4, 0.45, 1050}, 0.005},
    MaterialPreset{"Muscle", {3e4, 0.45, 1060}, 0.02},   MaterialPreset{"Foam", {5e4, 0.2, 50}, 0.001},
    MaterialPreset{"Skin", {2e5, 0.45, 1100}, 0.008},    MaterialPreset{"Silicone", {3e5, 0.47, 1100}, 0.001},
    MaterialPreset{"Rubber", {2e6, 0.47, 1100}, 1.5e-4}, MaterialPreset{"Cartilage", {1e7, 0.4, 1100}, 7e-4},
    MaterialPreset{"Tendon", {5e8, 0.4, 1150}, 1e-4},    MaterialPreset{"Plastic", {2e9, 0.37, 1100}, 4e-5},
    MaterialPreset{"Wood", {1e10, 0.3, 600}, 3e-5},      MaterialPreset{"Bone", {1.5e10, 0.3, 1900}, 3e-5},
    MaterialPreset{"Steel", {2e11, 0.3, 7850}, 1e-5},
};

}  // namespace supple
