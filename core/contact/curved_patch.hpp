#pragma once

#include <optional>

#include "core/contact/proxy.hpp"

// Detection works on the proxy's flat triangles. The contacts that it keeps are then moved onto the smooth surface, so
// that a ball meets the floor beneath its centre and not at a corner.
namespace supple {

/// The columns are a triangle's two sides from its first corner, and its unit normal.
Mat3 triangleAxes(const std::vector<Vec3>& positions, const Triangle& triangle);

/// A point on one of a proxy's triangles.
struct SurfacePoint {
    int triangle = 0;
    Vec3 weights = Vec3::Zero();
};

/// The smooth surface near one point of a proxy whose points are at `positions`.
class CurvedPatch {
public:
    CurvedPatch(const Proxy& proxy, const std::vector<Vec3>& positions, int point);

    /// How far it lies from the flat triangle.
    [[nodiscard]] Vec3 bulge(const SurfacePoint& at) const;
    [[nodiscard]] Vec3 position(const SurfacePoint& at) const;
    [[nodiscard]] Vec3 normal(const SurfacePoint& at) const;
    /// 1/m: the mean curvature, positive where it is convex.
    [[nodiscard]] double curvature() const { return curvature_; }

    /// The place that reaches farthest along `direction`, among the triangles in which the patch's own point is the
    /// farthest corner. Nothing if that is the point itself.
    [[nodiscard]] std::optional<SurfacePoint> farthest(const Vec3& direction) const;
    /// The place of a triangle's plane that is beneath `point`.
    [[nodiscard]] SurfacePoint beneath(int triangle, const Vec3& point) const;

private:
    const Proxy& proxy_;
    const std::vector<Vec3>& positions_;
    int point_;
    double roundness_ = 1;  ///< The share of the bulges that is left. It is zero where the body is pressed flat.
    double curvature_ = 0;
};

}  // namespace supple
