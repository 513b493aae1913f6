#pragma once

#include <Qt>
#include <limits>

#include "render/camera.hpp"

namespace supple {

/// A camera with the size of its picture, in logical pixels.
struct Sight {
    Camera camera;
    Camera::Pixel size = Camera::Pixel::Ones();

    [[nodiscard]] std::optional<Camera::Pixel> project(const Vec3& point) const { return camera.project(point, size); }
    /// The metres that a pixel covers at `point`.
    [[nodiscard]] double pixelSize(const Vec3& point) const { return camera.pixelSize(point, size); }
};

/// The mouse over the viewport.
struct Pointer {
    /// How near, in pixels, a click must be to a marker or a line to take it.
    static constexpr double reach = 10;

    Sight sight;
    Camera::Pixel pixel = Camera::Pixel::Zero();
    Qt::KeyboardModifiers modifiers;

    [[nodiscard]] Camera::Ray ray() const { return sight.camera.ray(pixel, sight.size); }
    /// The point under the mouse that is as deep in the picture as `reference`.
    [[nodiscard]] Vec3 atDepthOf(const Vec3& reference) const {
        return sight.camera.unproject(pixel, sight.size, reference);
    }
    /// In pixels; infinite for a point behind the eye.
    [[nodiscard]] double distanceTo(const Vec3& point) const {
        const auto seen = sight.project(point);
        return seen ? (*seen - pixel).norm() : std::numeric_limits<double>::infinity();
    }
};

/// Of the things offered, the one nearest to the mouse, if any is within reach.
template <class Thing>
class Nearest {
public:
    void offer(const Thing& thing, double pixels) {
        if (pixels >= pixels_) return;
        pixels_ = pixels;
        thing_ = thing;
    }
    [[nodiscard]] const std::optional<Thing>& found() const { return thing_; }

private:
    std::optional<Thing> thing_;
    double pixels_ = Pointer::reach;
};

}  // namespace supple
