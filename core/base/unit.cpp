#include "core/base/unit.hpp"

#include <cmath>

namespace supple {

std::vector<Multiple> multiplesOf(Unit unit) {
    switch (unit) {
        case Unit::None:
        case Unit::Count:
            break;
        case Unit::Percent:
            return {{"%", 0.01}};
        case Unit::Degrees:
            return {{"°", 1}, {"deg", 1, false}, {"rad", 180 / M_PI, false}};
        case Unit::Metres:
            return {{"m", 1},     {"km", 1e3},           {"cm", 1e-2},         {"mm", 1e-3},
                    {"µm", 1e-6}, {"in", 0.0254, false}, {"ft", 0.3048, false}};
        case Unit::Seconds:
            return {{"s", 1}, {"ms", 1e-3}, {"µs", 1e-6}, {"min", 60, false}};
        case Unit::Kilograms:
            return {{"kg", 1}, {"t", 1e3}, {"g", 1e-3}, {"mg", 1e-6}};
        case Unit::CubicMetres:
            return {{"m³", 1}, {"L", 1e-3}, {"mL", 1e-6}, {"mm³", 1e-9}};
        case Unit::Pascals:
            return {{"Pa", 1}, {"kPa", 1e3}, {"MPa", 1e6}, {"GPa", 1e9}};
        case Unit::Newtons:
            return {{"N", 1}, {"kN", 1e3}, {"mN", 1e-3}, {"MN", 1e6}, {"µN", 1e-6}};
        case Unit::Joules:
            return {{"J", 1}, {"kJ", 1e3}, {"mJ", 1e-3}, {"MJ", 1e6}, {"µJ", 1e-6}};
        case Unit::Density:
            return {{"kg/m³", 1}, {"g/cm³", 1e3, false}};
        case Unit::Speed:
            return {{"m/s", 1}, {"km/h", 1 / 3.6, false}, {"cm/s", 1e-2, false}};
        case Unit::Acceleration:
            return {{"m/s²", 1}, {"g", 9.81, false}};
        case Unit::Rate:
            return {{"/s", 1}};
        case Unit::Stiffness:
            return {{"N/m", 1}, {"kN/m", 1e3}, {"N/mm", 1e3, false}};
        case Unit::Spin:
            return {{"rad/s", 1}, {"°/s", M_PI / 180, false}, {"rpm", M_PI / 30, false}};
    }
    return {{"", 1}};
}

}  // namespace supple
