#pragma once

#include <omp.h>

#include <algorithm>

namespace supple {

/// Calls `work(i)` for i from 0 to `size`, on all threads unless they are already at work. `work` must not throw.
template <class Work>
void parallelFor(int size, const Work& work) {
    // Even a parallel region of one thread allocates.
    if (size < 2 || omp_get_max_threads() == 1 || omp_in_parallel() != 0) {
        for (int i = 0; i < size; ++i) work(i);
        return;
    }
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < size; ++i) work(i);
}

/// Work that ends in a sum is cut into this many parts at any thread count, so that the order of the sum is fixed.
constexpr int partCount = 8;

/// Calls `work(part, begin, end)` for each of `partCount` consecutive ranges that cover 0 to `size`.
template <class Work>
void parallelParts(int size, const Work& work) {
    const int length = (size + partCount - 1) / partCount;
    parallelFor(partCount,
                [&](int part) { work(part, std::min(size, part * length), std::min(size, (part + 1) * length)); });
}

}  // namespace supple
