#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "core/geometry/mesh.hpp"
#include "core/scene/casting.hpp"

namespace supple {

/// The outer surface of a body as contact sees it: about a thousand points, however fine the visible mesh is.
///
/// Each point has a root a little beneath it. Roots stay on their own side of whatever the body touches, so a point
/// has sunk in exactly when the line from its root crosses a surface. That needs no inside or outside, and so works
/// for open meshes and thin walls.
struct Proxy {
    static constexpr int maxPatches = 64;

    struct Point {
        GridPoint place;
        double depth = 0;            ///< m, to its root.
        double radius = 0;           ///< m, kept clear of triangles where the body is too thin for a root.
        double prominence = 0;       ///< From 0 to 1. Among equally deep points, corners and edges carry the load.
        int link = -1;               ///< A neighbour. A surface between their two roots means a deep overlap.
        std::vector<int> fan;        ///< The triangles around it.
        bool curved = false;         ///< Whether any of them bulges.
        Vec3 inward = Vec3::Zero();  ///< At rest.
        double core = 0;             ///< m, as in Contact. It is zero on an edge, where there is no half-space to dent.
    };

    /// A triangle's share in the normal of a point. A point with no shares, such as one on a sheet, faces every way.
    struct NormalShare {
        int point = 0;
        int triangle = 0;
        double weight = 0;
    };

    /// Points and triangles that lie close together, as half-open ranges.
    struct Patch {
        int firstPoint = 0;
        int endPoint = 0;
        int firstTriangle = 0;
        int endTriangle = 0;
        std::vector<int> corners;  ///< The points that its triangles use.
    };

    double size = 0;  ///< m: the diagonal of the rest bounds.
    Mesh rest;        ///< Some points, such as those along sharp edges, belong to no triangle.
    std::vector<Point> points;
    std::vector<NormalShare> normalShares;
    std::vector<std::uint8_t> twoSided;  ///< For each triangle: whether it has no closed solid behind it.
    /// For each triangle, how far the smooth surface lies from the middles of its sides, as in `bulgeAt`. Each is a sum
    /// of its two sides from the first corner and of its unit normal, so that it can follow the triangle.
    std::vector<std::array<Vec3, 3>> bulges;
    std::vector<int> patchOfTriangle;
    std::vector<Patch> patches;
    double largestRadius = 0;  ///< m, of any point.
    int core = 0;              ///< A point with the deepest root.

    explicit Proxy(const Casting& casting);

    /// The unit normals of the triangles and of the points, when these are at `positions`.
    void normalsAt(const std::vector<Vec3>& positions, std::vector<Vec3>& ofTriangles,
                   std::vector<Vec3>& ofPoints) const;
};

/// `normalized` with one division. Zero stays zero.
[[gnu::always_inline]] inline Vec3 unit(const Vec3& vector) {
    const double squared = vector.squaredNorm();
    return squared > 0 ? Vec3(vector * (1 / std::sqrt(squared))) : vector;
}

/// A number from 0 to 1 that looks random and depends on `seed` alone, to break ties the same way in every step.
inline double tieBreak(std::uint32_t seed) {
    return static_cast<std::uint32_t>(seed * 2654435761U) * 0x1p-32;
}

}  // namespace supple
