#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

namespace supple {

/// A thread that works on the latest job it was given. Only its destructor waits.
class Worker {
public:
    /// A job must not throw, and should return soon after it is asked to stop.
    using Job = std::function<void(const std::stop_token& stop)>;

    Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker();

    /// Asks the running job to stop, and runs `job` next in place of any that was waiting. It may be empty.
    void start(Job job);

private:
    void run();

    std::mutex mutex_;
    std::condition_variable wake_;
    Job next_;
    std::stop_source stop_;
    bool closing_ = false;
    std::thread thread_;
};

}  // namespace supple
