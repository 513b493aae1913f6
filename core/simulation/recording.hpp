#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "core/base/version.hpp"
#include "core/simulation/history.hpp"
#include "core/simulation/world_state.hpp"

namespace supple {

/// A take, and as many of its states as fit in memory. One thread may write to it while others read.
class Recording {
public:
    using StatePointer = std::shared_ptr<const WorldState>;

    /// `start` has no take. `earlier` is one that was recorded from it before.
    Recording(Scene start, std::size_t budgetBytes, Take earlier = {.version = programVersion()});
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
    [[nodiscard]] History history(const std::string& body, const HistoryQuery& query) const;
    /// Roughly the memory that the stored states take.
    [[nodiscard]] std::size_t bytes() const;

    /// The first step to have reached `time`, or null if it is not stored.
    [[nodiscard]] StatePointer stateAt(double time) const;
    /// The last stored state that is not after that step, or null.
    [[nodiscard]] StatePointer stateUpTo(double time) const;
    /// The last such state from which a world goes on exactly as it did, or null.
    [[nodiscard]] StatePointer checkpointUpTo(double time) const;

    void add(const Event& event);
    /// Keeps a state, in place of any other of its step, and thins out the old ones if memory is short.
    void store(const StatePointer& state);
    /// Drops all that comes after `clock`.
    void cut(const StepClock& clock);

private:
    struct Content {
        std::vector<Event> events;
        double seconds = 0;
        std::string version;
        std::vector<StatePointer> states;  ///< In order of time.
        std::size_t bytes = 0;
    };

    [[nodiscard]] Content copy() const;
    [[nodiscard]] int countUpTo(double time) const;
    [[nodiscard]] std::size_t cost(int state) const;
    void recount();
    void thin();

    std::shared_ptr<const Scene> start_;
    std::size_t budget_;
    mutable std::mutex mutex_;
    Content content_;
};

}  // namespace supple
