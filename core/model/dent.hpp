#pragma once

#include <array>
#include <limits>
#include <vector>

#include "core/base/vector.hpp"
#include "core/material/indent.hpp"

// The flexibility that a smooth basis lacks: the dent that a force makes around its point. It is that of a half-space,
// less its long waves, which the basis has. All of it is in rest space.
namespace supple {

/// The waves that are left form bands, from short to long. Band m ends at about this many sizes of the body.
inline constexpr std::array dentBands{0.018, 0.04, 0.09, 0.2};
using Bands = Eigen::Vector4d;

/// A force on the surface.
struct Dimple {
    Vec3 at = Vec3::Zero();
    Vec3 inward = Vec3::Zero();  ///< Unit.
    double compliance = 0;       ///< 1/Pa: (1 − ν²) / (π E), that of a half-space.
    double poisson = 0;
    /// How far the surface is drawn towards the force, for its sinking. In a half-space it is (1 − 2ν) / (2 − 2ν).
    double drawing = 0;
    Bands softness = Bands::Zero();  ///< For each band, the root of its own compliance.
    /// The root of how far a law that softens gives way beyond that, in m/Pa. It does so only where it is pressed.
    double layer = 0;
    double room = std::numeric_limits<double>::infinity();  ///< m, to hard material.
    double core = 0;                                        ///< m: the radius over which the force is spread.
    double force = 0;                                       ///< N, inwards, over the body's stiffness scale.
    Vec3 shear = Vec3::Zero();                              ///< Likewise, along the surface.
    bool held = false;  ///< Whether a handle makes it. Contacts do not feel those, and make no shear.

    void scale(double factor) {
        force *= factor;
        shear *= factor;
    }
    bool operator==(const Dimple&) const = default;
};

using Dimples = std::vector<Dimple>;

/// m/N: how far a force on one moves the other inwards. As a matrix it is symmetric and positive semidefinite.
double dentCompliance(const Dimple& a, const Dimple& b, double size);

struct DentDepth {
    double inBands = 0;  ///< m
    double whole = 0;    ///< m: what that would be if the basis had none of the bands.
    double inLayer = 0;

    /// m: the depth at a dimple with that layer.
    [[nodiscard]] double with(double layer) const { return inBands + layer * inLayer; }
};
/// How far all the dimples move `where` inwards.
DentDepth dentDepth(const Dimples& dimples, const Dimple& where, double size);

/// How a dimple moves the material, in sizes from `origin`. It is faded to zero at `dentReach` sizes.
Indent indentOf(const Dimple& dimple, const Vec3& origin, double size);
constexpr double dentReach = 0.4;

}  // namespace supple
