#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <vector>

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

/// Sets the number of threads for as long as it lives.
class Threads {
public:
    explicit Threads(int used);
    ~Threads();
    Threads(const Threads&) = delete;
    Threads& operator=(const Threads&) = delete;

private:
    int before_;
};

/// The wall time of each step of a run, in ms.
struct StepTimes {
    std::vector<double> steps;

    /// Runs repeat exactly, so what a step took beyond its fastest time is the machine's noise.
    void keepFaster(const StepTimes& other);
    [[nodiscard]] double mean() const;
    [[nodiscard]] double worst() const;
    /// The mean of the slowest 1%, rounded up to whole steps.
    [[nodiscard]] double slowestHundredth() const;
};

constexpr int usualRuns = 3;

/// The most memory that the process holds while `work` runs, in MB.
double peakMegabytes(const std::function<void()>& work);

/// A solver with the scene's bodies, all of which share `model`.
std::unique_ptr<Solver> solverFor(const Scene& scene, const std::shared_ptr<const Model>& model);

/// Sees the state after each step, off the clock.
using Watch = std::function<void(const Solver&, int step)>;

/// Each step's fastest time in some runs of the scene's first `seconds`. The first run is watched.
StepTimes timeSteps(const Scene& scene, const std::shared_ptr<const Model>& model, double seconds, int runs,
                    const Watch& watch = nullptr);

/// The mean step of one run, in ms.
inline double meanStep(const Scene& scene, const std::shared_ptr<const Model>& model, double seconds,
                       const Watch& watch = nullptr) {
    return timeSteps(scene, model, seconds, 1, watch).mean();
}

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
