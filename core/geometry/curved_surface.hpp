#pragma once

#include "core/geometry/triangle_tree.hpp"

namespace supple {

/// The smooth surface that a mesh's facets stand for. It passes through their corners, and keeps flat faces flat and
/// real edges sharp. Each edge bends into the parabola that the normals at its ends ask for.
class CurvedSurface {
public:
    /// The mesh is welded.
    explicit CurvedSurface(Mesh mesh);

    /// The point of the surface over the facets' point that is nearest to `point`, if one is within `limit`.
    [[nodiscard]] std::optional<Vec3> over(const Vec3& point, double limit) const;

private:
    TriangleTree tree_;
    std::vector<std::array<Vec3, 3>> bulges_;
};

/// How far a quadratic triangle lies from the flat one. Bulge k is that of the middle of the side opposite corner k.
template <class Value>
Value bulgeAt(const std::array<Value, 3>& bulges, const Vec3& weights) {
    return 4 * (weights[1] * weights[2] * bulges[0] + weights[2] * weights[0] * bulges[1] +
                weights[0] * weights[1] * bulges[2]);
}

}  // namespace supple
