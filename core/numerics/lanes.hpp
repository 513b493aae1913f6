#pragma once

#include <array>

namespace supple {

/// Kernels work on this many doubles at a time: one AVX-512 register, or several narrower ones.
constexpr int laneCount = 8;

struct alignas(64) Lanes : std::array<double, laneCount> {};

constexpr int roundUpToLanes(int size) {
    return (size + laneCount - 1) / laneCount * laneCount;
}

}  // namespace supple
