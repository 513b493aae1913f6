#pragma once

#include <array>
#include <cstdint>

namespace supple {

/// Each law has a file in core/material/laws, and a line here: its name in code, in a scene and in the window, and
/// whether it reads `Invariants::stretch`, which costs a singular value decomposition.
#define SUPPLE_LAWS(LAW)                                                     \
    LAW(Linear, "linear", "Linear", false)                                   \
    LAW(Corotated, "corotated", "Corotated", true)                           \
    LAW(StVenantKirchhoff, "stvk", "St Venant–Kirchhoff", false)             \
    LAW(NeoHookean, "neo-hookean", "Neo-Hookean", false)                     \
    LAW(StableNeoHookean, "stable-neo-hookean", "Stable neo-Hookean", false) \
    LAW(MooneyRivlin, "mooney-rivlin", "Mooney–Rivlin", false)

#define SUPPLE_NAME(name, key, label, usesStretch) name,
enum class Law : std::uint8_t { SUPPLE_LAWS(SUPPLE_NAME) };
#undef SUPPLE_NAME

struct LawEntry {
    Law law;
    const char* key;
    const char* label;
    bool usesStretch;
};

#define SUPPLE_ENTRY(name, key, label, usesStretch) LawEntry{Law::name, key, label, usesStretch},
inline constexpr std::array laws{SUPPLE_LAWS(SUPPLE_ENTRY)};
#undef SUPPLE_ENTRY

struct Fibre {
    double young = 0;                          ///< Pa: what fibres add to the stiffness along them.
    std::array<double, 3> direction{1, 0, 0};  ///< In rest space, of any length.
    bool operator==(const Fibre&) const = default;
};

/// What a body adds to its law.
struct LawOptions {
    double secondInvariant = 0.25;  ///< The share of the shear modulus that Mooney-Rivlin's C₀₁ carries.
    double bulk = 0;                ///< Pa: adds bulk/2 (det F − 1)².
    Fibre fibre;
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
