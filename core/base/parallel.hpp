#pragma once

#include <algorithm>
#include <type_traits>

namespace supple {

/// The most threads that a loop started from this one uses: OpenMP's setting, or one inside another loop.
int threadCount();
/// Sets that for the calling thread.
void useThreads(int threads);

/// What `parallelFor` does once the type of its work is erased.
void shareLoop(int size, const void* work, void (*call)(const void* work, int index, int thread));

/// Calls `work(i)`, or `work(i, thread)` with a number below `threadCount()`, for i from 0 to `size`. It must not
/// throw.
///
/// Each thread starts on a range of its own before it helps the others, so loops over the same bodies mostly give each
/// to the core whose cache still holds it. The caller works too, and never waits for a thread that has yet to start.
template <class Work>
void parallelFor(int size, const Work& work) {
    shareLoop(size, &work, [](const void* erased, int index, [[maybe_unused]] int thread) {
        if constexpr (std::is_invocable_v<const Work&, int>) {
            (*static_cast<const Work*>(erased))(index);
        } else {
            (*static_cast<const Work*>(erased))(index, thread);
        }
    });
}

/// The same for calls so short that a thread should take `chunk` of them at a time.
template <class Work>
void parallelFor(int size, int chunk, const Work& work) {
    parallelFor((size + chunk - 1) / chunk, [&](int task) {
        for (int i = task * chunk; i < std::min(size, (task + 1) * chunk); ++i) work(i);
    });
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
