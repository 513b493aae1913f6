#include "app/exports.hpp"

#include <algorithm>
#include <chrono>
#include <nlohmann/json.hpp>

#include "core/export/export.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

bool isProbeTable(const fs::path& path) {
    return exportFormatOf(path) == ExportFormat::Csv;
}

Json outcomeJson(const ExportOutcome& outcome, double seconds) {
    Json result{
        {"file", outcome.path.string()}, {"frames", outcome.frames}, {"bytes", outcome.bytes}, {"seconds", seconds}};
    for (const SkinOutcome& skin : outcome.skins) {
        result["bodies"].push_back({{"name", skin.name},
                                    {"joints", skin.joints},
                                    {"rig_joints", skin.rigJoints},
                                    {"size", skin.size},
                                    {"error_at_keys", skin.errorAtKeys},
                                    {"error_between_keys", skin.errorBetweenKeys},
                                    {"relative_error", skin.relativeError()},
                                    {"worst_time", skin.worstTime},
                                    {"within_tolerance", skin.withinTolerance}});
    }
    return result;
}

}  // namespace

std::vector<fs::path> exportTargets(const RunOptions& options) {
    std::vector<fs::path> targets;
    for (const fs::path& path : options.exports) {
        std::ranges::copy(exportedFiles(path, options.exportSettings, 0), std::back_inserter(targets));
    }
    return targets;
}

void checkExports(const RunOptions& options, double seconds) {
    for (const fs::path& path : options.exports)
        exportedFiles(path, options.exportSettings, options.solveStatic ? 0 : seconds);
}

BatchExports::BatchExports(const RunOptions& options)
    : options_(options),
      needsSteps_(std::ranges::any_of(options.exports, exportsMotion) ||
                  std::ranges::any_of(options.exports, isProbeTable)),
      reel_(std::ranges::any_of(options.exports, exportsMotion), std::ranges::any_of(options.exports, isProbeTable)) {}

Json BatchExports::write(const Snapshot& last, Console& console) {
    using Clock = std::chrono::steady_clock;
    if (!needsSteps_) reel_.add(last);
    Json list = Json::array();
    for (const fs::path& path : options_.exports) {
        const Clock::time_point start = Clock::now();
        const ExportOutcome outcome = exportReel(reel_, path, options_.exportSettings, console.progress());
        console.say(outcome.summary());
        list.push_back(outcomeJson(outcome, std::chrono::duration<double>(Clock::now() - start).count()));
    }
    return list;
}

}  // namespace supple
