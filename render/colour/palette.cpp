#include "render/colour/palette.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/io/body_colour.hpp"
#include "core/io/colour.hpp"

namespace supple::palette {
namespace {

using Stops = std::array<unsigned, 7>;

Stops stopsOf(View view) {
    switch (view) {
        case View::Strain:
        case View::Stress:
        case View::Pressure:
            return {0x3550c8, 0x2b96ee, 0x25d0cf, 0x5fdd62, 0xf2e23c, 0xfa9328, 0xe0302a};
        case View::Stiffness:
            return {0x5a2a86, 0x4b51ad, 0x357fb8, 0x25a7a3, 0x4fc872, 0xaadd44, 0xfae73c};
        case View::Density:
            return {0xe9f3dc, 0xb0dfc0, 0x6cc5c4, 0x3c9fca, 0x3173bb, 0x38489c, 0x33266c};
        default:
            return {0x353b66, 0x643c94, 0xa4429b, 0xdc587a, 0xf88758, 0xfdc05c, 0xfdf3a6};
    }
}

}  // namespace

Vec3f hex(unsigned rgb) {
    return Eigen::Vector3<unsigned>(rgb >> 16U, (rgb >> 8U) & 255U, rgb & 255U).cast<float>() / 255;
}

Vec3f toLinear(const Vec3f& srgb) {
    return srgb.unaryExpr(&linearFromSrgb);
}

Eigen::Vector4f withAlpha(const Vec3f& colour, float alpha) {
    return {colour.x(), colour.y(), colour.z(), alpha};
}

Vec3f body(int index) {
    return defaultBodyColour(index);
}

Vec3f frame(int index) {
    constexpr std::array<unsigned, 12> colours{0xf58b4c, 0x4f8fe8, 0x62c96b, 0xe863a6, 0xf0d24f, 0x8f6be0,
                                               0x45ccd0, 0xd9544f, 0xb5d957, 0xc9a0e8, 0x2f9e86, 0xb98a5e};
    // Later rounds are darker, then paler.
    const Vec3f colour = hex(colours[index % colours.size()]);
    const int round = index / count(colours) % 3;
    if (round == 1) return 0.68F * colour;
    return round == 2 ? Vec3f(0.55F * colour + Vec3f::Constant(0.45F)) : colour;
}

Vec3f ramp(View view, double position) {
    const Stops stops = stopsOf(view);
    const double place = std::clamp(position, 0.0, 1.0) * (count(stops) - 1);
    const int below = std::min(static_cast<int>(place), count(stops) - 2);
    const auto along = static_cast<float>(place - below);
    return (1 - along) * hex(stops[below]) + along * hex(stops[below + 1]);
}

}  // namespace supple::palette
