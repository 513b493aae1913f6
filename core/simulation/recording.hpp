#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "core/simulation/history.hpp"
#include "core/simulation/moment.hpp"

namespace supple {

/// A take, and as many of its moments as fit in memory. One thread may write to it while others read.
class Recording {
public:
    using MomentPointer = std::shared_ptr<const Moment>;

    /// `start` has no take. `events` and `seconds` are those of a take that was recorded earlier.
    Recording(Scene start, std::size_t budgetBytes, std::vector<Event> events = {}, double seconds = 0);
    Recording(const Recording& other);
    Recording& operator=(const Recording&) = delete;
    ~Recording() = default;

    [[nodiscard]] const Scene& start() const { return *start_; }
    [[nodiscard]] double seconds() const;
    /// The events from the one numbered `first` on.
    [[nodiscard]] std::vector<Event> events(int first = 0) const;
    /// The events that come due in going from one time to another.
    [[nodiscard]] std::vector<Event> eventsBetween(const StepClock& before, const StepClock& after) const;
    /// `edited` with this take, unless it is empty.
    [[nodiscard]] Scene attachedTo(Scene edited) const;
    [[nodiscard]] History history(const std::string& body, double from) const;
    /// Roughly the memory that the stored moments take.
    [[nodiscard]] std::size_t bytes() const;

    /// The first step to have reached `time`, or null if it is not stored.
    [[nodiscard]] MomentPointer momentAt(double time) const;
    /// The last stored moment that is not after that step, or null.
    [[nodiscard]] MomentPointer momentUpTo(double time) const;
    /// The last such moment from which a world goes on exactly as it did, or null.
    [[nodiscard]] MomentPointer checkpointUpTo(double time) const;

    void add(const Event& event);
    /// Keeps a moment, in place of any other of its step, and thins out the old ones if memory is short.
    void store(const MomentPointer& moment);
    /// Drops all that comes after `clock`.
    void cut(const StepClock& clock);

private:
    struct Content {
        std::vector<Event> events;
        double seconds = 0;
        std::vector<MomentPointer> moments;  ///< In order of time.
        std::size_t bytes = 0;
    };

    [[nodiscard]] Content copy() const;
    [[nodiscard]] int countUpTo(double time) const;
    [[nodiscard]] std::size_t cost(int moment) const;
    void recount();
    void thin();

    std::shared_ptr<const Scene> start_;
    std::size_t budget_;
    mutable std::mutex mutex_;
    Content content_;
};

}  // namespace supple
