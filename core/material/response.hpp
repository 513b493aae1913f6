#pragma once

#include <array>
#include <cstdint>

#include "core/material/material.hpp"
#include "core/numerics/lanes.hpp"

// How material answers to deformation, for eight points at a time.
namespace supple {

/// A 3×3 matrix at each point, row-major.
using TensorBlock = std::array<Lanes, 9>;
/// The derivative of one such matrix by another: 9×9, row-major.
using TangentBlock = std::array<Lanes, 81>;

/// Lamé's parameters times the volume that each point stands for, in joules. Zero for an unused point.
struct ModuliBlock {
    Lanes mu{};
    Lanes lambda{};
    Lanes volume{};  ///< m³
};

enum class Curvature : std::uint8_t {
    Exact,
    /// Positive semidefinite. It also leaves out the stiffness that slight stress gives to rotation, which in stiff
    /// material is mostly the solver's own error, and would brake a spin.
    Positive,
};

/// The energy of a law, plus `viscosity` times the Hookean energy of the strain's departure from a reference. With the
/// time integrator's reference, the second part is Rayleigh's stiffness damping, made blind to rotation.
struct Response {
    Law law = Law::StableNeoHookean;
    double scale = 1;  ///< Multiplies the moduli.
    double viscosity = 0;
    LawOptions options;

    /// The strain that damping resists: Green's, or the small strain for the linear law.
    void strain(const TensorBlock& f, TensorBlock& result) const;
    /// Returns the energy in joules, and writes its derivative by the deformation gradient.
    double stress(const ModuliBlock& moduli, const TensorBlock& f, const TensorBlock& reference,
                  TensorBlock& result) const;
    void tangent(const ModuliBlock& moduli, const TensorBlock& f, const TensorBlock& reference, Curvature curvature,
                 TangentBlock& result) const;
};

}  // namespace supple
