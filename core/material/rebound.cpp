#include "core/material/rebound.hpp"

#include <cmath>
#include <numbers>

namespace supple {

double ballRebound(const Material& material, double radius, double damping, double speed) {
    const double mass = material.density * 4 / 3 * std::numbers::pi * std::pow(radius, 3);
    const double hertz =
        4.0 / 3 * material.young / (1 - material.poisson * material.poisson) * std::sqrt(radius) / mass;
    // In units that make the speed and Hertz's constant one, an undamped impact lasts 3.2.
    const double viscosity = 1.5 * damping * std::pow(hertz, 0.4) * std::pow(speed, 0.2);
    constexpr double step = 1e-3;
    double rate = 1;
    double depth = step;
    while (depth + viscosity * rate > 0 && depth > 0) {
        const double stiffness = step * std::sqrt(depth);
        rate = (rate - stiffness * depth) / (1 + stiffness * viscosity);
        depth += step * rate;
    }
    return rate * rate;
}

}  // namespace supple
