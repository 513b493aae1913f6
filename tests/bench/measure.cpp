#include "measure.hpp"

#include <malloc.h>

#include <algorithm>
#include <cstdarg>
#include <fstream>
#include <iostream>

namespace supple::bench {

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

double meanStep(const Scene& scene, const std::shared_ptr<const Model>& model, double seconds,
                const std::function<void(const Solver&, int)>& watch) {
    const auto solver = solverFor(scene, model);
    const auto steps = static_cast<int>(std::lround(seconds / scene.environment.timeStep));
    double total = 0;
    for (int step = 0; step < steps; ++step) {
        const Stopwatch stopwatch;
        const StepResult result = solver->step(step * scene.environment.timeStep);
        total += stopwatch.milliseconds();
        if (!result.failure.empty()) throw SimulationError(result.failure);
        if (watch) watch(*solver, step);
    }
    return total / steps;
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
