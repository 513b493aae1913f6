#include "measure.hpp"

#include <malloc.h>
#include <omp.h>

#include <algorithm>
#include <cstdarg>
#include <fstream>
#include <iostream>
#include <numeric>

namespace supple::bench {

Threads::Threads(int used) : before_(omp_get_max_threads()) {
    omp_set_num_threads(used);
}

Threads::~Threads() {
    omp_set_num_threads(before_);
}

void StepTimes::keepFaster(const StepTimes& other) {
    if (steps.empty()) steps = other.steps;
    for (int step = 0; step < count(steps); ++step) steps[step] = std::min(steps[step], other.steps[step]);
}

double StepTimes::mean() const {
    return std::reduce(steps.begin(), steps.end()) / count(steps);
}

double StepTimes::worst() const {
    return std::ranges::max(steps);
}

double StepTimes::slowestHundredth() const {
    StepTimes slowest{std::vector<double>((steps.size() + 99) / 100)};
    std::ranges::partial_sort_copy(steps, slowest.steps, std::greater());
    return slowest.mean();
}

double peakMegabytes(const std::function<void()>& work) {
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << "5";  // Resets the high-water mark.
    work();
    std::ifstream status("/proc/self/status");
    double kilobytes = 0;
    for (std::string word; status >> word;) {
        if (word == "VmHWM:") status >> kilobytes;
    }
    return kilobytes * 1024 / 1e6;
}

std::unique_ptr<Solver> solverFor(const Scene& scene, const std::shared_ptr<const Model>& model) {
    auto solver = std::make_unique<Solver>();
    solver->setEnvironment(scene.environment);
    for (const BodySpec& body : scene.bodies)
        solver->addBody(model, body.settings, startingState(*model, body.placement.pose(), body.velocity, body.spin));
    return solver;
}

StepTimes timeSteps(const Scene& scene, const std::shared_ptr<const Model>& model, double seconds, int runs,
                    const Watch& watch) {
    const auto steps = static_cast<int>(std::lround(seconds / scene.environment.timeStep));
    StepTimes fastest;
    for (int run = 0; run < runs; ++run) {
        const auto solver = solverFor(scene, model);
        StepTimes times;
        for (int step = 0; step < steps; ++step) {
            const Stopwatch stopwatch;
            const StepResult result = solver->step(step * scene.environment.timeStep);
            times.steps.push_back(stopwatch.milliseconds());
            if (!result.failure.empty()) throw SimulationError(result.failure);
            if (watch && run == 0) watch(*solver, step);
        }
        fastest.keepFaster(times);
    }
    return fastest;
}

double medianOfThree(const std::function<double()>& measure) {
    std::array values{measure(), measure(), measure()};
    std::ranges::sort(values);
    return values[1];
}

std::string text(const char* format, ...) {
    std::array<char, 512> buffer{};
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(buffer.data(), buffer.size(), format, arguments);
    va_end(arguments);
    return buffer.data();
}

void Scoreboard::atLeast(const std::string& name, double value, double target, const std::string& unit,
                         const std::string& detail) {
    add(name, value, text("≥ %g", target), value >= target, unit, detail);
}

void Scoreboard::atMost(const std::string& name, double value, double target, const std::string& unit,
                        const std::string& detail) {
    add(name, value, text("≤ %g", target), value <= target, unit, detail);
}

void Scoreboard::add(const std::string& name, double value, const std::string& target, bool met,
                     const std::string& unit, const std::string& detail) {
    const std::string row = text("| %s | %.3g%s | %s%s | %s |\n", name.c_str(), value, unit.c_str(), target.c_str(),
                                 met ? "" : ", **missed**", detail.c_str());
    std::cerr << row;
    rows_ += row;
    missed_ += met ? 0 : 1;
}

void Scoreboard::print() const {
    if (!rows_.empty()) std::cout << "\n| Case | Measured | Target | Detail |\n|---|--:|--:|---|\n" << rows_;
}

}  // namespace supple::bench
