#pragma once

#include <optional>

#include "core/base/vector.hpp"

namespace supple {

/// A perspective camera that orbits a point, with +y up. A plain value, in doubles, at any scale.
///
/// Pixels run right and down from the viewport's top left corner. They may be logical or device pixels, as long as the
/// viewport's size is given in the same kind.
struct Camera {
    using Pixel = Eigen::Vector2d;
    using Ray = Eigen::ParametrizedLine<double, 3>;

    Vec3 target = Vec3::Zero();
    double distance = 3;        ///< m, from the eye to the target.
    double yaw = 0.65;          ///< rad about +y; at zero the eye is on the target's +z side.
    double pitch = 0.35;        ///< rad above the horizon.
    double fieldOfView = 0.56;  ///< rad, from the bottom of the picture to its top.

    [[nodiscard]] Vec3 eye() const;
    [[nodiscard]] Vec3 forward() const;
    [[nodiscard]] Vec3 right() const;
    [[nodiscard]] Vec3 up() const;

    /// Turns about the target, so that the scene follows a pointer that moved by `drag`.
    void orbit(const Pixel& drag, const Pixel& viewport);
    /// Slides so that what is at the target's depth follows a pointer that moved by `drag`.
    void pan(const Pixel& drag, const Pixel& viewport);
    /// Multiplies the distance by `factor` (below one is closer), keeping `towards` at its pixel.
    void zoom(double factor, const Vec3& towards);
    /// Keeps the direction of view and fits `bounds` into the picture with a margin. Empty bounds change nothing.
    void frame(const Bounds& bounds, const Pixel& viewport);

    /// From the eye, with a unit direction.
    [[nodiscard]] Ray ray(const Pixel& pixel, const Pixel& viewport) const;
    /// Absent for a point that is not in front of the eye.
    [[nodiscard]] std::optional<Pixel> project(const Vec3& point, const Pixel& viewport) const;
    /// The point under `pixel` that is as deep in the picture as `reference`.
    [[nodiscard]] Vec3 unproject(const Pixel& pixel, const Pixel& viewport, const Vec3& reference) const;
    /// The length in metres that one pixel covers at the depth of `point`.
    [[nodiscard]] double pixelSize(const Vec3& point, const Pixel& viewport) const;

    bool operator==(const Camera&) const = default;
};

}  // namespace supple
