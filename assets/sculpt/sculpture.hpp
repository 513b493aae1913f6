#pragma once

#include <cstdint>
#include <functional>

#include "core/geometry/surface.hpp"

namespace supple::sculpt {

using Distance = std::function<double(const Vec3&)>;

/// A solid given by a function, in metres.
struct Sculpture {
    Bounds bounds;                             ///< A box that holds all of it.
    Distance distance;                         ///< Negative inside, and never more than twice the true distance.
    std::function<Vec3f(const Vec3&)> colour;  ///< sRGB; empty for a model that takes its body's colour.
    float roughness = 0.6F;
};

/// A closed surface of about `triangles` even triangles. Each round of `sharpening` then halves the edges along which
/// the colour changes quickly.
Surface mesh(const Sculpture& sculpture, int triangles, int sharpening = 0);

/// A small ellipsoid of its own colour, such as an eye.
struct Bead {
    Vec3 near;        ///< It is set into the skin at the point nearest to this.
    Vec3 radii;       ///< Across, up, and along the skin's normal.
    double lift = 0;  ///< How far its centre lies above the skin.
    std::uint32_t colour = 0;
    float roughness = 0.15F;
};

/// Adds the bead, and its mirror twin unless it lies on x = 0.
void addBeads(Surface& surface, const Distance& skin, const Bead& bead);

}  // namespace supple::sculpt
