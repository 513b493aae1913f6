#pragma once

#include <future>

#include "core/base/parallel.hpp"

namespace supple {

/// Starts work that the caller's next steps do not need, to fill the time in which those use one core. With one thread,
/// it runs when its result is asked for. Dropping the future waits for work that has begun.
template <class Work>
auto alongside(Work work) {
    const int threads = threadCount();
    return std::async(threads > 1 ? std::launch::async : std::launch::deferred, [threads, work = std::move(work)] {
        if (threads > 1) useThreads(threads);
        return work();
    });
}

}  // namespace supple
