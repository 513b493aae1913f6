#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/primitives.hpp"

namespace supple {

enum class Paint : std::uint8_t { Stiffness, Density, Rigid, Pinned, Erase };

/// One brush stroke. It is kept as shapes in rest space, so it holds at any resolution.
struct Stroke {
    Paint paint = Paint::Stiffness;
    double value = 0;           ///< Pa for stiffness, kg/m³ for density.
    double falloff = 0.3;       ///< The outer part of the radius over which the paint fades, from 0 to 1.
    std::vector<Capsule> dabs;  ///< A ball at the surface, or a capsule that goes right through.

    bool operator==(const Stroke&) const = default;
};

/// How much of the paint reaches a rest point: 1 in the core of a dab, fading smoothly to 0 at its radius. Stiffness
/// blends by this in log space and density linearly; rigid and pinned take hold from one half.
double strengthAt(const Stroke& stroke, const Vec3& point);

/// The strength at `reach` times a dab's radius from its axis.
double strengthAtReach(double reach, double falloff);

}  // namespace supple
