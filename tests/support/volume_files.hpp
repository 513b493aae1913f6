#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <string>

#include "core/base/vector.hpp"

namespace supple::test {

template <class Number>
std::string bytesOf(Number number, bool bigEndian = false) {
    auto bytes = std::bit_cast<std::array<char, sizeof number>>(number);
    if (bigEndian) std::ranges::reverse(bytes);
    return {bytes.begin(), bytes.end()};
}

/// `value` at each voxel, with x running fastest.
template <class Number>
std::string samples(const Vec3i& size, const std::function<double(const Vec3i&)>& value, bool bigEndian = false) {
    std::string bytes;
    for (int index = 0; index < size.prod(); ++index) {
        const Vec3i at(index % size.x(), index / size.x() % size.y(), index / size.x() / size.y());
        bytes += bytesOf(static_cast<Number>(value(at)), bigEndian);
    }
    return bytes;
}

inline std::string sizeText(const Vec3i& size) {
    return std::to_string(size.x()) + ' ' + std::to_string(size.y()) + ' ' + std::to_string(size.z());
}

/// An uncompressed NRRD of 16-bit values. `fields` are further lines of its header.
inline std::string nrrdOf(const Vec3i& size, const std::function<double(const Vec3i&)>& value,
                          const std::string& fields = "") {
    return "NRRD0004\ntype: short\ndimension: 3\nendian: little\nencoding: raw\nsizes: " + sizeText(size) + '\n' +
           fields + '\n' + samples<std::int16_t>(size, value);
}

}  // namespace supple::test
