#pragma once

#include <filesystem>
#include <vector>

#include "app/console.hpp"
#include "app/options.hpp"
#include "core/export/reel.hpp"
#include "core/io/json.hpp"

namespace supple {

/// The files that a run's exports write however short it is. Throws InputError for an unknown format.
std::vector<std::filesystem::path> exportTargets(const RunOptions& options);

/// Throws the InputError that would otherwise come only after the run.
void checkExports(const RunOptions& options, const Scene& scene, double seconds, const Progress& progress);

/// Gathers what the exports of a run need, and writes them.
class BatchExports {
public:
    explicit BatchExports(const RunOptions& options);

    /// Whether `add` must be given every step.
    [[nodiscard]] bool needsSteps() const { return needsSteps_; }
    void add(const Snapshot& snapshot) { reel_.add(snapshot); }
    /// Returns the report's list of exports.
    Json write(const Snapshot& last, Console& console);

private:
    const RunOptions& options_;
    bool needsSteps_;
    Reel reel_;
};

}  // namespace supple
