#include "assets/models.hpp"
#include "assets/sculpt/sculpture.hpp"
#include "assets/sculpt/shapes.hpp"

namespace supple {
namespace {

using namespace sculpt;

// The steak lies flat about y = 0. scenes/steak.json paints its materials along the same lines.

Vec3 flat(const Vec3& point) {
    return {point.x(), 0, point.z()};
}

double steakOutline(const Vec3& point) {
    const double strip = limb(flat(point), {0.055, 0, 0.042}, 0.046, {0.195, 0, 0.012}, 0.036);
    const double fillet = limb(flat(point), {0.048, 0, -0.04}, 0.04, {0.105, 0, -0.03}, 0.036);
    return trim(blend(strip, fillet, 0.03), 0.008 - point.x(), 0.02);
}

double steakBone(const Vec3& point) {
    const double bar = limb(flat(point), {0.012, 0, -0.055}, 0.009, {0.01, 0, 0.06}, 0.011);
    return blend(bar, limb(flat(point), {0.012, 0, -0.004}, 0.01, {0.125, 0, -0.012}, 0.0045), 0.02);
}

double steak(const Vec3& point) {
    const double meat = trim(steakOutline(point), std::abs(point.y()) - 0.014, 0.012);
    return blend(meat, trim(steakBone(point), std::abs(point.y()) - 0.0155, 0.006), 0.003);
}

Vec3f steakColour(const Vec3& point) {
    const double x = point.x();
    const double z = point.z();
    Vec3f colour = rgb(0xB5303A);
    paint(colour, 0xCF4A4E, 0.5 + 0.5 * std::sin(60 * x + 2 * std::sin(70 * z)));
    const double vein = std::sin(150 * (z + 0.6 * x) + 2.2 * std::sin(75 * x - 30 * z) + std::sin(190 * x));
    paint(colour, 0xF3C9BC, 0.75 * inside(std::abs(vein) - 0.16, 0.3) * inside(std::sin(85 * x - 110 * z), 0.7));
    const double fatWidth = 0.002 + 0.008 * inside(0.005 - z - 0.1 * x, 0.02) + 0.0012 * std::sin(140 * x);
    paint(colour, 0xF7E3C4, inside(-steakOutline(point) - fatWidth, 0.0015));
    paint(colour, 0xF4EFE2, inside(steakBone(point) - 0.0005, 0.001));
    paint(colour, 0xD8B49A, inside(steakBone(point) + 0.007, 0.002));
    return colour;
}

/// Bands, which show how the material stretches and twists. `along` is in metres.
Vec3f banded(double along, std::uint32_t first, std::uint32_t second) {
    constexpr double band = 0.1;
    Vec3f colour = rgb(first);
    paint(colour, second, inside(std::abs(std::remainder(along - band / 2, 2 * band)) - band / 2, 0.002));
    return colour;
}

}  // namespace

Surface makeSteak() {
    return mesh({{Vec3(-0.005, -0.02, -0.085), Vec3(0.235, 0.02, 0.095)}, steak, steakColour, 0.35F}, 14'000, 1);
}

Surface makeBeam() {
    const Bounds bounds(Vec3(-0.02, -0.05, -0.05), Vec3(0.99, 0.05, 0.05));
    return mesh({bounds, [&](const Vec3& point) { return roundedBox(point, bounds.min(), bounds.max(), 0.016); },
                 [](const Vec3& point) { return banded(point.x(), 0xF2704F, 0xFFD9A8); }, 0.4F},
                10'000, 2);
}

Surface makeTee() {
    const auto tee = [](const Vec3& point) {
        return blend(roundedBox(point, {-0.06, -0.02, -0.06}, {0.06, 0.5, 0.06}, 0.02),
                     roundedBox(point, {-0.34, 0.42, -0.06}, {0.34, 0.54, 0.06}, 0.02), 0.002);
    };
    const auto colour = [](const Vec3& point) {
        return banded(point.y() < 0.42 && std::abs(point.x()) < 0.065 ? point.y() - 0.02 : 0.74 * point.x() - 0.05,
                      0x2FA8A0, 0xC9F0E0);
    };
    return mesh({{Vec3(-0.34, -0.02, -0.06), Vec3(0.34, 0.54, 0.06)}, tee, colour, 0.4F}, 12'000, 2);
}

Surface makeHorseshoe() {
    constexpr double radius = 0.1;
    constexpr double bendHeight = 0.14;
    // Straightened out: the distance along the centre line from its middle, the offset from it, and the depth.
    const auto unbent = [](const Vec3& point) -> Vec3 {
        const double x = std::abs(point.x());
        const double rise = point.y() - bendHeight;
        if (rise > 0) return {radius * std::numbers::pi / 2 + rise, x - radius, point.z()};
        return {radius * std::atan2(x, -rise), std::hypot(x, rise) - radius, point.z()};
    };
    const auto distance = [&](const Vec3& point) {
        return roundedBox(unbent(point), {-1, -0.04, -0.05}, {0.63, 0.04, 0.05}, 0.018);
    };
    const auto colour = [&](const Vec3& point) { return banded(unbent(point).x() + 0.05, 0xDDD3FF, 0x7C62D9); };
    return mesh({{Vec3(-0.14, 0, -0.05), Vec3(0.14, 0.62, 0.05)}, distance, colour, 0.4F}, 12'000, 2);
}

Surface makeBowl() {
    const auto bowl = [](const Vec3& point) {
        const double wall = std::abs(ball(point, {0, 0.47, 0}, 0.44)) - 0.016;
        const double foot = std::hypot(std::hypot(point.x(), point.z()) - 0.15, point.y() - 0.02) - 0.02;
        return blend(trim(wall, point.y() - 0.27, 0.02), foot, 0.015);
    };
    const auto glaze = [](const Vec3& point) {
        Vec3f colour = rgb(0xF4F1EA);
        paint(colour, 0x3F72B5, inside(0.44 - (point - Vec3(0, 0.47, 0)).norm(), 0.004));
        return colour;
    };
    return mesh({{Vec3(-0.42, 0, -0.42), Vec3(0.42, 0.27, 0.42)}, bowl, glaze, 0.25F}, 16'000, 1);
}

}  // namespace supple
