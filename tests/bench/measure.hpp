#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>

#include "core/scene/scene.hpp"
#include "core/solver/solver.hpp"

namespace supple::bench {

class Stopwatch {
public:
    [[nodiscard]] double milliseconds() const {
        return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start_).count();
    }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// The most memory that the process holds while `work` runs, in MB.
double peakMegabytes(const std::function<void()>& work);

/// A solver with the scene's bodies, all of which share `model`.
std::unique_ptr<Solver> solverFor(const Scene& scene, const std::shared_ptr<const Model>& model);

/// The mean wall time of a step in ms, over the first `seconds` of the scene. `watch` sees the state after each step,
/// off the clock.
double meanStep(const Scene& scene, const std::shared_ptr<const Model>& model, double seconds,
                const std::function<void(const Solver&, int step)>& watch = nullptr);

/// The median of three, against noise.
double medianOfThree(const std::function<double()>& measure);

/// printf into a string.
[[gnu::format(printf, 1, 2)]] std::string text(const char* format, ...);

/// Prints targets as the rows of a Markdown table, and counts those missed.
class Scoreboard {
public:
    void atLeast(const std::string& name, double value, double target, const std::string& unit,
                 const std::string& detail);
    void atMost(const std::string& name, double value, double target, const std::string& unit,
                const std::string& detail);
    void print() const;
    [[nodiscard]] int missed() const { return missed_; }

private:
    void add(const std::string& name, double value, const std::string& target, bool met, const std::string& unit,
             const std::string& detail);

    std::string rows_;
    int missed_ = 0;
};

}  // namespace supple::bench
