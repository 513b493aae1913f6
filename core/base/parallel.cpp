#include "core/base/parallel.hpp"

#include <omp.h>
#include <pthread.h>
#include <sys/resource.h>

#include <array>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

// An OpenMP region ends on a barrier, so on a busy machine each short loop would wait for a thread that has no core.
// Here one lasting region holds the helpers, and they join whichever loops are open when they do get to run.

namespace supple {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int mostThreads = 64;
/// Waking a thread takes about this long, so a wait spins for as long before it sleeps.
constexpr std::chrono::microseconds spinTime{60};

thread_local bool insideLoop = false;

/// Returns whether `done` came true in time.
template <class Condition>
bool spinUntil(const Condition& done) {
    const auto deadline = Clock::now() + spinTime;
    while (!done()) {
        if (Clock::now() > deadline) return false;
    }
    return true;
}

struct Loop {
    struct alignas(64) Counter {
        std::atomic<int> taken;
    };

    int size;
    int threads;
    const void* work;
    void (*call)(const void*, int, int);
    Loop* next = nullptr;  ///< Among the open loops. This and `joined` are used under the team's mutex.
    int joined = 0;
    std::atomic<int> working = 0;  ///< Helpers.
    std::array<Counter, mostThreads> counters{};

    void run(int thread) {
        insideLoop = true;
        for (int turn = 0; turn < threads; ++turn) {
            const int range = (thread + turn) % threads;
            const auto first = static_cast<int>(std::int64_t{size} * range / threads);
            const auto end = static_cast<int>(std::int64_t{size} * (range + 1) / threads);
            for (int i = first + counters[range].taken++; i < end; i = first + counters[range].taken++)
                call(work, i, thread);
        }
        insideLoop = false;
    }
};

class Team {
public:
    void share(Loop& loop) {
        open(loop);
        loop.run(0);
        std::unique_lock lock(mutex_);
        Loop** link = &open_;
        while (*link != &loop) link = &(*link)->next;
        *link = loop.next;
        lock.unlock();
        const auto finished = [&] { return loop.working == 0; };
        if (spinUntil(finished)) return;
        lock.lock();
        ++waitingCallers_;
        left_.wait(lock, finished);
        --waitingCallers_;
    }

private:
    void open(Loop& loop) {
        {
            const std::scoped_lock lock(mutex_);
            if (const int missing = loop.threads - 1 - helpers_; missing > 0) hire(missing);
            loop.next = open_;
            open_ = &loop;
            ++opened_;
        }
        for (int helper = 1; helper < loop.threads; ++helper) called_.notify_one();
    }

    void hire(int helpers) {
        helpers_ += helpers;
        std::thread([this, helpers] {
#pragma omp parallel num_threads(helpers)
            help();
        }).detach();
    }

    [[noreturn]] void help() {
        while (true) {
            std::unique_lock lock(mutex_);
            const unsigned seen = opened_;
            Loop* loop = open_;
            while (loop != nullptr && loop->joined + 1 == loop->threads) loop = loop->next;
            if (loop != nullptr) {
                const int thread = ++loop->joined;
                ++loop->working;
                lock.unlock();
                loop->run(thread);
                if (--loop->working == 0 && waitingCallers_ > 0) {
                    const std::scoped_lock asleep(mutex_);
                    left_.notify_all();
                }
                continue;
            }
            lock.unlock();
            const auto news = [&] { return opened_ != seen; };
            if (spinUntil(news)) continue;
            lock.lock();
            called_.wait(lock, news);
        }
    }

    std::mutex mutex_;
    std::condition_variable called_, left_;
    Loop* open_ = nullptr;
    int helpers_ = 0;
    std::atomic<unsigned> opened_ = 0;  ///< How many loops have been.
    std::atomic<int> waitingCallers_ = 0;
};

/// Never destroyed, since its threads outlive the program's static objects. A forked process has none of those threads
/// and may find their lock taken, so it starts a team of its own.
Team& team() {
    static Team* current = [] {
        pthread_atfork(nullptr, nullptr, [] { current = new Team; });
        return new Team;
    }();
    return *current;
}

}  // namespace

int threadCount() {
    return insideLoop ? 1 : std::min({omp_get_max_threads(), omp_get_thread_limit(), mostThreads});
}

void useThreads(int threads) {
    omp_set_num_threads(threads);
}

void shareLoop(int size, const void* work, void (*call)(const void*, int, int)) {
    const int threads = size < 2 ? 1 : std::min(size, threadCount());
    if (threads == 1) {
        for (int i = 0; i < size; ++i) call(work, i, 0);
        return;
    }
    Loop loop{size, threads, work, call};
    team().share(loop);
}

}  // namespace supple
