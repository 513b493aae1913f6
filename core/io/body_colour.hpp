#pragma once

#include <array>

#include "core/base/vector.hpp"

namespace supple {

/// In sRGB, for the body with this index in a scene if it is given no colour.
inline Vec3f defaultBodyColour(int index) {
    constexpr std::array<unsigned, 8> colours{0xeba37c, 0x6fc2b8, 0xe9c868, 0x9d92de,
                                              0x93c572, 0xe88fa8, 0x74a9e6, 0xd9cdb8};
    const unsigned rgb = colours[index % colours.size()];
    return Eigen::Vector3<unsigned>(rgb >> 16U, (rgb >> 8U) & 255U, rgb & 255U).cast<float>() / 255;
}

}  // namespace supple
