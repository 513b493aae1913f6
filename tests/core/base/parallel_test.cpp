#include "core/base/parallel.hpp"

#include <gtest/gtest.h>
#include <omp.h>

#include <atomic>
#include <latch>
#include <thread>
#include <vector>

namespace supple {
namespace {

/// Runs `work` on a thread of its own, which may use that many.
std::jthread withThreads(int threads, auto work) {
    return std::jthread([=] {
        omp_set_num_threads(threads);
        work();
    });
}

TEST(ParallelFor, CallsEachIndexOnceFromSeveralCallersAtOnce) {
    std::vector<std::jthread> callers;
    for (const int threads : {1, 2, 5}) {
        callers.push_back(withThreads(threads, [threads] {
            for (int size = 0; size < 300; ++size) {
                std::vector<int> calls(size);
                std::vector<std::atomic<bool>> busy(threads);
                parallelFor(size, [&](int index, int thread) {
                    EXPECT_FALSE(busy.at(thread).exchange(true));
                    parallelFor(3, [&](int /*inner*/) { ++calls[index]; });
                    busy[thread] = false;
                });
                ASSERT_EQ(calls, std::vector(size, 3));
            }
        }));
    }
}

TEST(ParallelFor, DoesNotWaitForHelpersThatAreBusyElsewhere) {
    constexpr int threads = 8;  // No fewer than any other test uses, so this holds every helper.
    std::latch held(threads);
    std::latch released(1);
    const auto hog = withThreads(threads, [&] {
        parallelFor(threads, [&](int /*index*/) {
            held.count_down();
            released.wait();
        });
    });
    held.wait();
    int calls = 0;
    withThreads(threads, [&] { parallelFor(100, [&](int /*index*/) { ++calls; }); }).join();
    released.count_down();
    EXPECT_EQ(calls, 100);
}

}  // namespace
}  // namespace supple
