#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>
#include <thread>

#include "api/supple/simulation.hpp"

namespace supple::python {

/// A simulation that behaves as a Python program expects. Its work lets other threads run, waits for a thread that is
/// using it already, ends at Ctrl+C, and gives its warnings to Python's own. Use it with the GIL held.
class Hosted {
public:
    /// Calls `open` as `call` calls its work, with `options` that report to this object.
    Hosted(SimulationOptions options, const std::function<Simulation(const SimulationOptions&)>& open);

    /// Returns `work(simulation)`, which runs without the GIL and so must touch no Python object.
    template <class Work>
    auto call(const Work& work) {
        using Result = std::invoke_result_t<Work, Simulation&>;
        if constexpr (std::is_void_v<Result>) {
            withoutGil([&] { work(*simulation_); });
        } else {
            Result result{};
            withoutGil([&] { result = work(*simulation_); });
            return result;
        }
    }

private:
    void withoutGil(const std::function<void()>& work);
    /// Runs Python's signal handlers now and then. If one raises, its exception is left set.
    bool signalRaised();

    std::optional<Simulation> simulation_;
    std::timed_mutex mutex_;
    std::atomic<std::thread::id> user_;  ///< The thread that holds the mutex, which guards the members below.
    std::vector<std::string> warnings_;
    bool onMainThread_ = false;
    std::chrono::steady_clock::time_point nextLook_;
};

/// Text from the core, which may quote a path that is not UTF-8.
pybind11::str decoded(std::string_view text);

}  // namespace supple::python
