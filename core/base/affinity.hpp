#pragma once

#include <array>
#include <atomic>

#include "core/base/parallel.hpp"

namespace supple {

/// Like `parallelFor`, but each thread starts on a range of its own, and only then helps the others. Loops over the
/// same bodies then mostly give each to the same core, whose cache still holds it.
template <class Work>
void parallelInPlace(int size, const Work& work) {
    constexpr int mostRanges = 64;
    const int ranges = std::min({size, omp_get_max_threads(), mostRanges});
    if (ranges < 2 || omp_in_parallel() != 0) {
        for (int i = 0; i < size; ++i) work(i);
        return;
    }
    struct alignas(64) Counter {
        std::atomic<int> taken;
    };
    std::array<Counter, mostRanges> counters{};
#pragma omp parallel
    for (int turn = 0; turn < ranges; ++turn) {
        const int range = (omp_get_thread_num() + turn) % ranges;
        const int first = size * range / ranges;
        const int end = size * (range + 1) / ranges;
        for (int i = first + counters[range].taken++; i < end; i = first + counters[range].taken++) work(i);
    }
}

}  // namespace supple
