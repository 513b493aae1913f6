#include "assets/models.hpp"
#include "assets/sculpt/sculpture.hpp"
#include "assets/sculpt/shapes.hpp"

namespace supple {
namespace {

using namespace sculpt;

constexpr std::uint32_t cream = 0xFFF6E8;
constexpr std::uint32_t pink = 0xF59CA4;
constexpr std::uint32_t ink = 0x1E1418;

/// A leaf that grows along +y from the origin, hollow towards +z.
struct Ear {
    Vec3 root;
    double splay = 0;  ///< Degrees outwards.
    Vec3 radii;

    [[nodiscard]] Vec3 inEar(const Vec3& point) const {
        return local(local(mirrored(point), root, 2, -splay), {0, 0.85 * radii.y(), 0}, 1, 18);
    }
    [[nodiscard]] double hollow(const Vec3& point) const {
        return ellipsoid(inEar(point), {0, 0.06 * radii.y(), 1.05 * radii.z()},
                         radii.cwiseProduct(Vec3(0.62, 0.74, 0.75)));
    }
    [[nodiscard]] double operator()(const Vec3& point) const {
        return trim(ellipsoid(inEar(point), Vec3::Zero(), radii), -hollow(point), 0.01);
    }
};

const Ear longEar{.root = {0.036, 0.305, 0.004}, .splay = 15, .radii = {0.04, 0.118, 0.021}};

double muzzle(const Vec3& point) {
    return ellipsoid(mirrored(point), {0.0135, 0.2225, 0.103}, {0.02, 0.0165, 0.017});
}

double foot(const Vec3& point) {
    return ellipsoid(local(mirrored(point), {0.068, 0.022, 0.088}, 1, 20), Vec3::Zero(), {0.037, 0.028, 0.06});
}

double tail(const Vec3& point) {
    return ball(point, {0, 0.058, -0.122}, 0.038);
}

double creature(const Vec3& point) {
    const Vec3 half = mirrored(point);
    double body = ellipsoid(point, {0, 0.098, 0}, {0.105, 0.112, 0.103});
    body = blend(body, ellipsoid(half, {0.07, 0.055, 0.002}, {0.056, 0.062, 0.072}), 0.02);
    body = blend(body, foot(point), 0.012);
    body = blend(body, limb(half, {0.078, 0.155, 0.04}, 0.025, {0.05, 0.122, 0.1}, 0.021), 0.01);
    body = blend(body, tail(point), 0.008);

    double head = ellipsoid(point, {0, 0.252, 0.016}, {0.098, 0.086, 0.088});
    head = blend(head, ellipsoid(half, {0.052, 0.222, 0.036}, {0.056, 0.046, 0.056}), 0.02);
    head = blend(head, muzzle(point), 0.008);
    head = blend(head, longEar(point), 0.018);
    return trim(blend(body, head, 0.016), -point.y(), 0.012);
}

Vec3f creatureColour(const Vec3& point) {
    const Vec3 half = mirrored(point);
    Vec3f colour = rgb(0xEFB27A);
    paint(colour, 0xC9814F, inside(0.47 - point.y(), 0.05));
    paint(colour, cream, inside(ellipsoid(point, {0, 0.085, 0.1}, {0.062, 0.072, 0.06}), 0.006));
    paint(colour, cream, inside(ellipsoid(point, {0, 0.205, 0.1}, {0.056, 0.04, 0.06}), 0.006));
    paint(colour, cream, inside(ball(half, {0.045, 0.117, 0.112}, 0.026), 0.006));
    paint(colour, cream, inside(ball(half, {0.088, 0.02, 0.145}, 0.048), 0.008));
    paint(colour, cream, inside(tail(point) - 0.003, 0.003));
    paint(colour, pink, inside(longEar.hollow(point) - 0.0025, 0.002));
    paint(colour, 0xF58A8A, 0.7 * inside(ball(half, {0.076, 0.222, 0.088}, 0.017), 0.01));
    return colour;
}

Sculpture creatureSculpture() {
    return {{Vec3(-0.14, 0, -0.17), Vec3(0.14, 0.53, 0.16)}, creature, creatureColour, 0.7F};
}

const Ear shortEar{.root = {0.032, 0.14, 0}, .splay = 20, .radii = {0.03, 0.072, 0.019}};

double kit(const Vec3& point) {
    const Vec3 half = mirrored(point);
    double body = ellipsoid(point, {0, 0.076, 0}, {0.1, 0.086, 0.095});
    body = blend(body, ellipsoid(half, {0.05, 0.015, 0.068}, {0.025, 0.018, 0.032}), 0.012);
    body = blend(body, shortEar(point), 0.016);
    return trim(body, -point.y(), 0.02);
}

/// Dark eyes, each with a spark of light.
void addEyes(Surface& surface, const Distance& skin, const Vec3& near, double radius) {
    addBeads(surface, skin, {near, radius * Vec3(1, 1.22, 0.55), -0.1 * radius, ink});
    addBeads(surface, skin,
             {near + radius * Vec3(-0.2, 0.45, 0), radius * Vec3(0.3, 0.3, 0.16), 0.4 * radius, 0xFFFFFF});
}

}  // namespace

Surface makeCreature(int triangles) {
    return mesh(creatureSculpture(), triangles);
}

Surface makeFinishedCreature() {
    Surface surface = mesh(creatureSculpture(), 20'000, 1);
    addEyes(surface, creature, {0.044, 0.258, 0.096}, 0.0155);
    addBeads(surface, creature, {{0, 0.239, 0.116}, {0.0115, 0.008, 0.007}, 0.001, 0xE8707E, 0.35F});
    return surface;
}

Surface makeKit() {
    Surface surface = mesh({{Vec3(-0.11, 0, -0.1), Vec3(0.11, 0.28, 0.11)}, kit, nullptr, 0.55F}, 6000);
    addEyes(surface, kit, {0.037, 0.096, 0.086}, 0.0125);
    addBeads(surface, kit, {{0, 0.08, 0.095}, {0.009, 0.0065, 0.005}, 0, 0xD9566B, 0.35F});
    addBeads(surface, kit, {{0.06, 0.072, 0.076}, {0.015, 0.01, 0.003}, -0.001, pink, 0.7F});
    addBeads(surface, kit, {{0, 0.05, -0.095}, Vec3::Constant(0.024), 0.004, cream, 0.8F});
    return surface;
}

}  // namespace supple
