#pragma once

#include <array>
#include <vector>

#include "core/base/vector.hpp"

// The flexibility that a smooth basis lacks: the dent that a force makes around its point. It is Love's solution for a
// half-space, less its long waves, which the basis has. All of it is in rest space.
namespace supple {

/// The waves that are left form three bands, from short to long. Band m ends at about this many sizes of the body.
inline constexpr std::array dentBands{0.02, 0.06, 0.18};

/// A force that presses on the surface.
struct Dimple {
    Vec3 at = Vec3::Zero();
    Vec3 inward = Vec3::Zero();  ///< Unit.
    /// For each band, the root of its compliance, which in a half-space is (1 − ν²) / (π E).
    Vec3 softness = Vec3::Zero();
    double poisson = 0;
    double core = 0;   ///< m: the radius over which the force is spread.
    double force = 0;  ///< N, over the body's stiffness scale.
    bool operator==(const Dimple&) const = default;
};

using Dimples = std::vector<Dimple>;

/// m/N: how far a force on one moves the other inwards. As a matrix it is symmetric and positive semidefinite.
double dentCompliance(const Dimple& a, const Dimple& b, double size);
/// m: how far all the dimples move `where` inwards.
double dentDepth(const Dimples& dimples, const Dimple& where, double size);
/// How a dimple moves any point of the material. It is faded to zero at `dentReach` sizes.
Vec3 dentDisplacement(const Dimple& dimple, const Vec3& point, double size);
constexpr double dentReach = 0.35;

}  // namespace supple
