#pragma once

#include <array>

namespace supple {

struct PaintPreset {
    const char* name;
    double value;
    bool relative = false;  ///< Whether `value` multiplies the body's own.
};

/// Young's moduli in Pa. Tissues vary tenfold between sites and between tests, so these are orders of magnitude.
inline constexpr std::array<PaintPreset, 11> stiffnessPresets{{{"Softer", 0.2, true},
                                                               {"Stiffer", 20, true},
                                                               {"Fat", 3e3},
                                                               {"Jelly", 1e4},
                                                               {"Muscle", 3e4},
                                                               {"Silicone", 3e5},
                                                               {"Rubber", 2e6},
                                                               {"Cartilage", 1e7},
                                                               {"Tendon", 5e8},
                                                               {"Plastic", 2e9},
                                                               {"Bone", 1.5e10}}};

/// In kg/m³.
inline constexpr std::array<PaintPreset, 9> densityPresets{{{"Heavier", 4, true},
                                                            {"Lighter", 0.25, true},
                                                            {"Foam", 50},
                                                            {"Wood", 600},
                                                            {"Fat", 920},
                                                            {"Water", 1000},
                                                            {"Muscle", 1060},
                                                            {"Bone", 1900},
                                                            {"Steel", 7850}}};

}  // namespace supple
