#pragma once

#include "core/base/parallel.hpp"
#include "core/base/progress.hpp"

namespace supple {

/// The progress of a stage that fills the part of a job from `from` to `to`.
inline Progress partOf(const Progress& whole, double from, double to) {
    const auto onStage = [=, report = whole.onStage](std::string_view stage, double fraction) {
        if (report) report(stage, from + fraction * (to - from));
    };
    return {.stop = whole.stop, .onStage = onStage, .onWarning = whole.onWarning, .shouldStop = whole.shouldStop};
}

/// `parallelFor`, with pauses in which progress is reported and the work can be cancelled.
template <class Work>
void parallelWithProgress(int size, std::string_view stage, const Progress& progress, const Work& work) {
    constexpr int run = 32;
    for (int first = 0; first < size; first += run) {
        progress.report(stage, static_cast<double>(first) / size);
        parallelFor(std::min(run, size - first), [&](int offset) { work(first + offset); });
    }
}

}  // namespace supple
