#include "core/export/export.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "core/export/actor.hpp"
#include "core/export/sequence.hpp"
#include "core/export/sources.hpp"
#include "core/export/writers.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

std::string withDigits(double value, int digits) {
    const double unit = std::pow(10.0, value > 0 ? std::floor(std::log10(value)) + 1 - digits : 0);
    std::array<char, 32> text{};
    const double rounded = std::round(value / unit) * unit;
    return {text.data(),
            std::to_chars(text.data(), text.data() + text.size(), rounded, std::chars_format::general, 6).ptr};
}

std::string percent(double share) {
    return withDigits(100 * share, 2) + '%';
}

std::string counted(int number, const std::string& noun) {
    return std::to_string(number) + ' ' + noun + (number == 1 ? "" : "s");
}

std::string adviceFor(const SkinOutcome& skin, const ExportSettings& settings) {
    if (skin.errorAtKeys <= settings.skin.tolerance * skin.size) {
        return settings.fps ? "that is between keys, so raise the frame rate"
                            : "that is between steps, so shorten the time step";
    }
    return settings.skin.rigidBones ? "allow more joints or let them scale, or export a .pc2 cache"
                                    : "allow more joints, or export a .pc2 cache";
}

void warnOfMisses(const ExportOutcome& outcome, const ExportSettings& settings, const Progress& progress) {
    for (const SkinOutcome& skin : outcome.skins) {
        const std::string subject = outcome.path.string() + ": \"" + skin.name + "\" ";
        if (skin.rigJoints > settings.skin.joints) {
            progress.warn(subject + "keeps its own " + counted(skin.rigJoints, "bone") +
                          ", which is over the budget of " + std::to_string(settings.skin.joints));
        }
        if (skin.withinTolerance) continue;
        progress.warn(subject + "is up to " + percent(skin.relativeError()) + " of its size from the simulation with " +
                      counted(skin.joints, "joint") + ", at " + withDigits(skin.worstTime, 3) +
                      " s, and the tolerance is " + percent(settings.skin.tolerance) + "; " +
                      adviceFor(skin, settings));
    }
}

void checkTargets(const Reel& reel, const fs::path& path, const ExportSettings& settings) {
    std::vector<fs::path> inputs;
    for (const Actor& actor : actorsOf(reel)) addSourceFiles(inputs, actor.spec().design.shape);
    for (const fs::path& file : exportedFiles(path, settings, reel.end() - reel.start())) {
        for (const fs::path& input : inputs) {
            if (std::error_code absent; fs::equivalent(file, input, absent)) {
                throw InputError(file.string() + ": a body's shape is read from this file; choose another name");
            }
        }
    }
    checkWritable(path);
}

ExportOutcome writeProbes(const ExportJob& job) {
    const std::string text = job.reel.probes().csv();
    writeFile(job.path, text);
    return {.frames = job.reel.probes().rowCount(), .bytes = text.size()};
}

ExportOutcome writeByFormat(const ExportJob& job) {
    switch (exportFormatOf(job.path)) {
        case ExportFormat::Obj:
            return writeObjFrames(job);
        case ExportFormat::Pc2:
            return writePointCache(job);
        case ExportFormat::Vtu:
            return writeVtuFrames(job);
        case ExportFormat::Csv:
            return writeProbes(job);
        default:
            return writeGltf(job);
    }
}

}  // namespace

std::vector<double> ExportJob::times() const {
    return exportsMotion(path) ? reel.frameTimes(settings.fps.value_or(defaultExportFps)) : std::vector{reel.end()};
}

std::string ExportOutcome::summary() const {
    const auto size = static_cast<double>(bytes);
    std::string line = path.string() + ": " + counted(frames, "frame") + ", " +
                       (size < 1e6 ? withDigits(size / 1e3, 3) + " kB" : withDigits(size / 1e6, 3) + " MB");
    if (skins.empty()) return line;
    const int joints = std::ranges::max(skins, {}, &SkinOutcome::joints).joints;
    const SkinOutcome worst = std::ranges::max(skins, {}, &SkinOutcome::relativeError);
    return line + (skins.size() > 1 ? ", up to " : ", ") + counted(joints, "joint") +
           (skins.size() > 1 ? " a body" : "") + "; the worst error is " + percent(worst.relativeError()) +
           " of the body's size";
}

ExportFormat exportFormatOf(const fs::path& path) {
    constexpr std::array<std::string_view, 6> extensions{".glb", ".gltf", ".obj", ".pc2", ".vtu", ".csv"};
    const auto* found = std::ranges::find(extensions, extensionOf(path));
    if (found == extensions.end()) {
        throw InputError(path.string() + ": unknown format; an export is .glb, .gltf, .obj, .pc2, .vtu or .csv");
    }
    return static_cast<ExportFormat>(found - extensions.begin());
}

bool exportsMotion(const fs::path& path) {
    const ExportFormat format = exportFormatOf(path);
    return format == ExportFormat::Obj || format == ExportFormat::Vtu ? isSequence(path) : format != ExportFormat::Csv;
}

bool takesSourceMesh(const fs::path& path) {
    return exportFormatOf(path) == ExportFormat::Obj || exportFormatOf(path) == ExportFormat::Pc2;
}

std::vector<fs::path> exportedFiles(const fs::path& path, const ExportSettings& settings, double seconds) {
    if (!exportsMotion(path)) return {path};
    constexpr int mostFrames = 100'000;
    const double frames = std::floor((seconds + Reel::rounding) * settings.fps.value_or(defaultExportFps)) + 1;
    if (frames > mostFrames) {
        throw InputError(path.string() + ": that is " + withDigits(frames, 6) + " frames, and the limit is " +
                         std::to_string(mostFrames));
    }
    const ExportFormat format = exportFormatOf(path);
    if (format == ExportFormat::Pc2) return {path, cacheMeshPath(path)};
    if (format == ExportFormat::Glb || format == ExportFormat::Gltf) return {path};
    std::vector<fs::path> files;
    for (int frame = 0; frame < frames; ++frame) files.push_back(framePath(path, frame));
    if (format == ExportFormat::Vtu) files.push_back(path.parent_path() / (sequenceStem(path) + ".pvd"));
    return files;
}

ExportOutcome exportReel(const Reel& reel, const fs::path& path, const ExportSettings& settings,
                         const Progress& progress) {
    const auto hasBodies = [](const Snapshot& step) { return !step.bodies.empty(); };
    if (std::ranges::none_of(reel.steps(), hasBodies) && !reel.probes().hasFigures()) {
        throw InputError(path.string() + ": there is no body to export");
    }
    checkTargets(reel, path, settings);
    ExportOutcome outcome = writeByFormat({reel, path, settings, progress});
    outcome.path = path;
    warnOfMisses(outcome, settings, progress);
    return outcome;
}

}  // namespace supple
