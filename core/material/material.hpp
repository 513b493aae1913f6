#pragma once

#include <array>
#include <cstdint>

namespace supple {

enum class Law : std::uint8_t { Linear, Corotated, StVenantKirchhoff, NeoHookean, StableNeoHookean, MooneyRivlin };

/// What a body adds to its law.
struct LawOptions {
    double secondInvariant = 0.25;         ///< The share of the shear modulus that Mooney-Rivlin's C₀₁ carries.
    double bulk = 0;                       ///< Pa: adds bulk/2 (det F − 1)².
    double fibreYoung = 0;                 ///< Pa: what fibres add to the stiffness along them.
    std::array<double, 3> fibre{1, 0, 0};  ///< Their direction in rest space, of any length.
    bool operator==(const LawOptions&) const = default;
};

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
