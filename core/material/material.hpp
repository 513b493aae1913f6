#pragma once

#include <cstdint>

namespace supple {

enum class Law : std::uint8_t { Linear, Corotated, StVenantKirchhoff, NeoHookean, StableNeoHookean };

struct Material {
    double young = 1e5;     ///< Pa
    double poisson = 0.3;   ///< Above -1 and below 0.5.
    double density = 1000;  ///< kg/m³

    /// Lamé's parameters, in Pa.
    [[nodiscard]] double mu() const { return young / (2 * (1 + poisson)); }
    [[nodiscard]] double lambda() const { return young * poisson / ((1 + poisson) * (1 - 2 * poisson)); }

    bool operator==(const Material&) const = default;
};

}  // namespace supple
