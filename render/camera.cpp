#include "render/camera.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace supple {
namespace {

constexpr double nearestDistance = 1e-6;
constexpr double farthestDistance = 1e7;
/// The part of the picture's width and height that framed bounds may fill.
constexpr double framedShare = 0.9;

/// The length that a pixel covers at unit depth.
double pixelAngle(const Camera& camera, const Camera::Pixel& viewport) {
    return 2 * std::tan(camera.fieldOfView / 2) / std::max(viewport.y(), 1.0);
}

}  // namespace

Vec3 Camera::eye() const {
    return target - distance * forward();
}

Vec3 Camera::forward() const {
    return {-std::sin(yaw) * std::cos(pitch), -std::sin(pitch), -std::cos(yaw) * std::cos(pitch)};
}

Vec3 Camera::right() const {
    return {std::cos(yaw), 0, -std::sin(yaw)};
}

Vec3 Camera::up() const {
    return right().cross(forward());
}

void Camera::orbit(const Pixel& drag, const Pixel& viewport) {
    constexpr double pi = std::numbers::pi;
    const Pixel turn = drag * pi / std::max(viewport.y(), 1.0);
    yaw = std::remainder(yaw - turn.x(), 2 * pi);
    pitch = std::clamp(pitch + turn.y(), -pi / 2, pi / 2);
}

void Camera::pan(const Pixel& drag, const Pixel& viewport) {
    target += distance * pixelAngle(*this, viewport) * (drag.y() * up() - drag.x() * right());
}

void Camera::zoom(double factor, const Vec3& towards) {
    const double wanted = std::clamp(distance * factor, nearestDistance, farthestDistance);
    target = towards + (target - towards) * (wanted / distance);
    distance = wanted;
}

void Camera::frame(const Bounds& bounds, const Pixel& viewport) {
    if (bounds.isEmpty() || !bounds.sizes().allFinite()) return;
    target = bounds.center();
    if (bounds.sizes().isZero(0)) return;
    const Pixel slope = framedShare * pixelAngle(*this, viewport) * viewport.cwiseMax(1.0) / 2;
    double needed = 0;
    for (int corner = 0; corner < 8; ++corner) {
        const Vec3 offset = bounds.corner(static_cast<Bounds::CornerType>(corner)) - target;
        const double depth =
            std::max(std::abs(offset.dot(right())) / slope.x(), std::abs(offset.dot(up())) / slope.y());
        needed = std::max(needed, depth - offset.dot(forward()));
    }
    distance = std::clamp(std::max(needed, 0.6 * bounds.diagonal().norm()), nearestDistance, farthestDistance);
}

Camera::Ray Camera::ray(const Pixel& pixel, const Pixel& viewport) const {
    const Pixel slope = (pixel - viewport / 2) * pixelAngle(*this, viewport);
    return {eye(), (forward() + slope.x() * right() - slope.y() * up()).normalized()};
}

std::optional<Camera::Pixel> Camera::project(const Vec3& point, const Pixel& viewport) const {
    const double size = pixelSize(point, viewport);
    if (!(size > 0)) return std::nullopt;
    const Vec3 offset = point - target;
    return viewport / 2 + Pixel(offset.dot(right()), -offset.dot(up())) / size;
}

Vec3 Camera::unproject(const Pixel& pixel, const Pixel& viewport, const Vec3& reference) const {
    const Pixel across = (pixel - viewport / 2) * pixelSize(reference, viewport);
    return target + (reference - target).dot(forward()) * forward() + across.x() * right() - across.y() * up();
}

double Camera::pixelSize(const Vec3& point, const Pixel& viewport) const {
    return (distance + (point - target).dot(forward())) * pixelAngle(*this, viewport);
}

}  // namespace supple
