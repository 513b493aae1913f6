#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

#include "core/base/vector.hpp"

// Single precision, for ruling pairs out. Positions are taken from a body's centre, so rounding stays far below any
// margin wherever the body is.
namespace supple {

/// x, y, z and a zero, in one register on any processor.
using Quad [[gnu::vector_size(16)]] = float;

inline Quad toQuad(const Vec3& v) {
    return Quad{static_cast<float>(v.x()), static_cast<float>(v.y()), static_cast<float>(v.z()), 0};
}
inline Vec3 toVec3(Quad q) {
    return {q[0], q[1], q[2]};
}
inline Quad lesser(Quad a, Quad b) {
    return a < b ? a : b;
}
inline Quad greater(Quad a, Quad b) {
    return a > b ? a : b;
}
inline float dot3(Quad a, Quad b) {
    const Quad products = a * b;
    const Quad pairs = products + __builtin_shufflevector(products, products, 2, 3, 2, 3);
    return pairs[0] + pairs[1];
}
inline Quad cross3(Quad a, Quad b) {
    const auto rotated = [](Quad q) -> Quad { return __builtin_shufflevector(q, q, 1, 2, 0, 3); };
    return rotated(a * rotated(b) - rotated(a) * b);
}
/// Zero stays zero.
inline Quad unit3(Quad q) {
    return q / std::sqrt(dot3(q, q) + std::numeric_limits<float>::min());
}

struct QuickBox {
    Quad low = Quad{} + std::numeric_limits<float>::max();
    Quad high = Quad{} - std::numeric_limits<float>::max();

    [[nodiscard]] QuickBox with(const QuickBox& other) const {
        return {lesser(low, other.low), greater(high, other.high)};
    }
    [[nodiscard]] QuickBox with(Quad point) const { return with({point, point}); }
    /// Around every sum of a point of each.
    [[nodiscard]] QuickBox plus(const QuickBox& other) const { return {low + other.low, high + other.high}; }
    [[nodiscard]] Bounds placedAt(const Vec3& origin) const { return {origin + toVec3(low), origin + toVec3(high)}; }
    /// The square of the greatest distance from a point of one to a point of the other.
    [[nodiscard]] float squaredSpan(const QuickBox& other) const {
        const Quad span = greater(high - other.low, other.high - low);
        return dot3(span, span);
    }

    static QuickBox of(const Bounds& box, const Vec3& origin) {
        return {toQuad(box.min() - origin), toQuad(box.max() - origin)};
    }
};

inline bool overlap(const QuickBox& a, const QuickBox& b) {
    const auto apart = std::bit_cast<std::array<std::uint64_t, 2>>((a.low > b.high) | (b.low > a.high));
    return (apart[0] | apart[1]) == 0;
}

}  // namespace supple
