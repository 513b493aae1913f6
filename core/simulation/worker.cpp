#include "core/simulation/worker.hpp"

#include <utility>

namespace supple {

Worker::Worker() : thread_([this] { run(); }) {}

Worker::~Worker() {
    {
        const std::scoped_lock lock(mutex_);
        closing_ = true;
    }
    start({});
    thread_.join();
}

void Worker::start(Job job) {
    const std::scoped_lock lock(mutex_);
    stop_.request_stop();
    stop_ = {};
    next_ = std::move(job);
    wake_.notify_one();
}

void Worker::run() {
    while (true) {
        std::unique_lock lock(mutex_);
        wake_.wait(lock, [this] { return closing_ || next_; });
        if (closing_) return;
        const Job job = std::exchange(next_, {});
        const std::stop_token stop = stop_.get_token();
        lock.unlock();
        job(stop);
    }
}

}  // namespace supple
