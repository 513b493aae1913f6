#include "assets/models.hpp"
#include "assets/sculpt/sculpture.hpp"
#include "assets/sculpt/shapes.hpp"

namespace supple {
namespace {

using namespace sculpt;

constexpr int chambers = 6;
constexpr double chamberPitch = 0.03;
constexpr double fingerRoot = 0.02;

/// `point` as seen from the middle of the nearest chamber.
Vec3 inChamber(const Vec3& point) {
    const double index = std::clamp(std::floor((point.x() - fingerRoot) / chamberPitch), 0.0, chambers - 1.0);
    return point - (fingerRoot + (index + 0.5) * chamberPitch) * Vec3::UnitX();
}

double finger(const Vec3& point) {
    constexpr double end = fingerRoot + chambers * chamberPitch;
    const double spine = roundedBox(point, {0, 0, -0.018}, {end, 0.018, 0.018}, 0.004);
    const double ribs = roundedBox(inChamber(point), {-0.012, 0, -0.018}, {0.012, 0.04, 0.018}, 0.006);
    const double channel = roundedBox(point, {fingerRoot + 0.01, 0.007, -0.006}, {end - 0.01, 0.013, 0.006}, 0.002);
    const double rooms = roundedBox(inChamber(point), {-0.0075, 0.007, -0.013}, {0.0075, 0.035, 0.013}, 0.003);
    return std::max(blend(spine, ribs, 0.002), -std::min(channel, rooms));
}

/// A tube about a curve, whose parameter runs from 0 to 1.
double sweep(const Vec3& point, Vec3 (*curve)(double), double (*radius)(double)) {
    constexpr int pieces = 12;
    double distance = 1;
    for (int piece = 0; piece < pieces; ++piece) {
        const double from = 1.0 * piece / pieces;
        const double to = (piece + 1.0) / pieces;
        distance = std::min(distance, limb(point, curve(from), radius(from), curve(to), radius(to)));
    }
    return distance;
}

Vec3 hatCurve(double along) {
    return {0, 0.425 + 0.24 * along, 0.045 + 0.05 * along};
}

double hat(const Vec3& point) {
    const double cone = sweep(point, hatCurve, [](double along) { return 0.036 - 0.026 * along; });
    const Vec3 inBrim = local(point, hatCurve(0), 0, 16);
    const double brim = std::hypot(std::hypot(inBrim.x(), inBrim.z()) - 0.033, inBrim.y()) - 0.012;
    return blend(blend(trim(cone, -0.006 - inBrim.y(), 0.004), brim, 0.004), ball(point, hatCurve(1), 0.021), 0.004);
}

Vec3 tailCurve(double along) {
    return {0, 0.125 + 0.16 * along * along, -0.235 - 0.3 * along};
}

}  // namespace

Surface makeFinger() {
    const auto colour = [](const Vec3& point) {
        Vec3f ink = rgb(0x4CC2B0);
        paint(ink, 0xF4F1EA, inside(point.y() - 0.006, 0.0005));
        return ink;
    };
    return mesh({{Vec3(0, 0, -0.018), Vec3(0.2, 0.04, 0.018)}, finger, colour, 0.35F}, 14'000, 1);
}

Surface makeHat() {
    const auto colour = [](const Vec3& point) {
        Vec3f ink = rgb(0xE0453E);
        paint(ink, 0xFFF6E8, inside(local(point, hatCurve(0), 0, 16).y() - 0.013, 0.001));
        paint(ink, 0xFFF6E8, inside(ball(point, hatCurve(1), 0.024), 0.001));
        return ink;
    };
    return mesh({{Vec3(-0.05, 0.39, -0.01), Vec3(0.05, 0.69, 0.12)}, hat, colour, 0.8F}, 4000, 2);
}

Surface makeTail() {
    const auto tail = [](const Vec3& point) {
        return sweep(point, tailCurve, [](double along) { return 0.012 + 0.024 * std::pow(std::sin(2.6 * along), 2); });
    };
    const auto colour = [](const Vec3& point) {
        Vec3f ink = rgb(0xF29A4A);
        paint(ink, 0xFFF6E8, inside(ball(point, tailCurve(1), 0.08), 0.004));
        return ink;
    };
    return mesh({{Vec3(-0.04, 0.1, -0.56), Vec3(0.04, 0.31, -0.22)}, tail, colour, 0.8F}, 4000, 1);
}

}  // namespace supple
