#include <vector>

#include "assets/models.hpp"
#include "assets/sculpt/sculpture.hpp"
#include "assets/sculpt/shapes.hpp"

namespace supple {
namespace {

using namespace sculpt;

const Vec3 shellCentre(0, 0.105, 0);
const Vec3 shellRadii(0.145, 0.118, 0.165);

/// Directions from the shell's centre: one plate on top, a ring of six, and a ring of twelve at the edge.
std::vector<Vec3> plateCentres() {
    std::vector<Vec3> centres{Vec3::UnitY()};
    const auto addRing = [&](int plates, double tilt, double phase) {
        for (int plate = 0; plate < plates; ++plate) {
            const double angle = 2 * std::numbers::pi * (plate + phase) / plates;
            centres.emplace_back(std::sin(tilt) * std::sin(angle), std::cos(tilt), std::sin(tilt) * std::cos(angle));
        }
    };
    addRing(6, 0.8, 0);
    addRing(12, 1.42, 0.5);
    return centres;
}

/// Roughly how far the shell at `point` is from a seam between two plates.
double fromSeam(const Vec3& point) {
    static const std::vector<Vec3> centres = plateCentres();
    const Vec3 direction = (point - shellCentre).cwiseQuotient(shellRadii).normalized();
    const Vec3& own = *std::ranges::max_element(centres, {}, [&](const Vec3& centre) { return centre.dot(direction); });
    double nearest = 1;
    for (const Vec3& other : centres) {
        if (&other != &own) nearest = std::min(nearest, direction.dot((own - other).normalized()));
    }
    return nearest * shellRadii.x();
}

double rim(const Vec3& point) {
    const double around = std::hypot(point.x(), point.z() * shellRadii.x() / shellRadii.z()) - shellRadii.x();
    return std::hypot(around, point.y() - shellCentre.y()) - 0.016;
}

double dome(const Vec3& point) {
    double smooth = ellipsoid(point, shellCentre, shellRadii);
    if (std::abs(smooth) < 0.02) smooth += 0.003 * inside(fromSeam(point) - 0.006, 0.006);
    return trim(smooth, shellCentre.y() - point.y(), 0.005);
}

double plastron(const Vec3& point) {
    return ellipsoid(point, shellCentre, {0.135, 0.042, 0.155});
}

double flesh(const Vec3& point) {
    const Vec3 quarter(std::abs(point.x()), point.y(), std::abs(point.z()));
    double legs = limb(quarter, {0.078, 0.085, 0.078}, 0.03, {0.118, 0.028, 0.108}, 0.034);
    legs = blend(legs, ellipsoid(quarter, {0.124, 0.014, 0.116}, {0.04, 0.022, 0.042}), 0.012);
    double head = limb(point, {0, 0.085, 0.12}, 0.032, {0, 0.135, 0.235}, 0.029);
    head = blend(head, ellipsoid(point, {0, 0.17, 0.262}, {0.06, 0.056, 0.062}), 0.02);
    head = blend(head, ellipsoid(point, {0, 0.153, 0.29}, {0.048, 0.034, 0.046}), 0.015);
    const double tail = limb(point, {0, 0.082, -0.13}, 0.022, {0, 0.07, -0.225}, 0.009);
    return trim(std::min({legs, head, tail}), -point.y(), 0.008);
}

double shell(const Vec3& point) {
    return blend(blend(dome(point), rim(point), 0.004), plastron(point), 0.004);
}

double turtle(const Vec3& point) {
    return blend(shell(point), flesh(point), 0.008);
}

Vec3f turtleColour(const Vec3& point) {
    Vec3f colour = rgb(0xB9772F);
    paint(colour, 0x8A4F22, inside(fromSeam(point) - 0.02, 0.016));
    paint(colour, 0xF0CF86, inside(fromSeam(point) - 0.003, 0.002));
    paint(colour, 0xF0CF86, inside(std::min(rim(point), plastron(point)) - dome(point), 0.002));

    Vec3f skin = rgb(0x8CC663);
    paint(skin, 0xD3E8A0, inside(ellipsoid(point, {0, 0.115, 0.28}, {0.05, 0.03, 0.075}), 0.008));
    paint(skin, 0xF29A86, 0.7 * inside(ball(mirrored(point), {0.048, 0.155, 0.305}, 0.011), 0.007));
    const double smile = std::abs(point.y() - 0.146 - 9 * point.x() * point.x()) - 0.0014;
    paint(skin, 0x2F4A24, inside(std::max({smile, std::abs(point.x()) - 0.028, 0.3 - point.z()}), 0.0008));
    return colour + static_cast<float>(inside(flesh(point) - shell(point), 0.002)) * (skin - colour);
}

}  // namespace

Surface makeTurtle() {
    Surface surface = mesh({{Vec3(-0.17, 0, -0.24), Vec3(0.17, 0.235, 0.34)}, turtle, turtleColour, 0.5F}, 18'000, 2);
    addBeads(surface, turtle, {{0.034, 0.187, 0.31}, {0.0115, 0.014, 0.007}, -0.001, 0x1E1418});
    addBeads(surface, turtle, {{0.031, 0.192, 0.31}, {0.0036, 0.0036, 0.002}, 0.0052, 0xFFFFFF});
    return surface;
}

}  // namespace supple
