#pragma once

#include <cstdint>
#include <vector>

namespace supple {

/// What a number measures. Values are in SI units, except for angles (degrees) and percentages (fractions of one).
enum class Unit : std::uint8_t {
    None,
    Count,
    Percent,
    Degrees,
    Metres,
    Seconds,
    Kilograms,
    CubicMetres,
    Pascals,
    Newtons,
    Joules,
    Density,
    Speed,
    Acceleration,
    Rate,
    Spin,
    Stiffness,
};

struct Multiple {
    const char* symbol;
    double factor;
    bool shown = true;  ///< The others are only understood when typed.
};

/// The unit itself comes first.
std::vector<Multiple> multiplesOf(Unit unit);

}  // namespace supple
