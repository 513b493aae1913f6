#pragma once

#include <condition_variable>
#include <functional>
#include <limits>
#include <mutex>
#include <set>
#include <vector>

#include "core/simulation/recording.hpp"
#include "core/simulation/simulator.hpp"

namespace supple {

class RunLoop;

/// All that a simulator's threads share. Its members are used under `mutex`, which is never held during long work.
struct Mailbox {
    using Request = std::function<void(RunLoop&)>;
    static constexpr double never = std::numeric_limits<double>::infinity();

    mutable std::mutex mutex;
    mutable std::condition_variable changed;

    // Towards the simulation.
    std::vector<Request> requests;
    int plays = 0;           ///< How often `playing` was set from outside.
    double pauseAt = never;  ///< s
    double speed = 1;
    int load = 0;  ///< The number of the one load that is still wanted.
    bool closing = false;

    // From it.
    std::shared_ptr<const Snapshot> snapshot;
    std::shared_ptr<const Recording> take;
    SimulatorStatus status;  ///< `playing` goes both ways.
    std::vector<Notice> notices;
    std::set<std::string> warned;

    /// The caller holds the mutex.
    void post(Request request) {
        requests.push_back(std::move(request));
        status.idle = false;
        changed.notify_all();
    }

    /// Every rebuild of a body repeats its warnings, so each is passed on once for a scene.
    void warn(const std::string& text) {
        const std::scoped_lock lock(mutex);
        if (warned.insert(text).second) notices.push_back({.kind = Notice::Kind::Warning, .text = text});
    }

    void notify(Notice::Kind kind, std::string text) {
        const std::scoped_lock lock(mutex);
        notices.push_back({.kind = kind, .text = std::move(text)});
    }
};

}  // namespace supple
