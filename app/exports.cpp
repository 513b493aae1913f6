#include "app/exports.hpp"

#include <algorithm>
#include <chrono>
#include <nlohmann/json.hpp>

#include "core/export/clips.hpp"
#include "core/export/export.hpp"
#include "core/export/report.hpp"
#include "core/export/source_mesh.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

bool isProbeTable(const fs::path& path) {
    return exportFormatOf(path) == ExportFormat::Csv;
}

bool isSkin(const fs::path& path) {
    return exportFormatOf(path) == ExportFormat::Glb || exportFormatOf(path) == ExportFormat::Gltf;
}

std::vector<std::string> wantedClips(const RunOptions& options, const Scene& scene) {
    if (firstCharacter(scene) < 0)
        throw InputError(options.file.string() + ": no body has a skeleton, so there are no clips");
    std::vector<std::string> clips =
        options.allClips ? clipsOf(scene.bodies[firstCharacter(scene)]) : std::vector<std::string>();
    clips.insert(clips.end(), options.clips.begin(), options.clips.end());
    return clips;
}

}  // namespace

std::vector<fs::path> exportTargets(const RunOptions& options) {
    std::vector<fs::path> targets;
    for (const fs::path& path : options.exports) {
        std::ranges::copy(exportedFiles(path, options.exportSettings, 0), std::back_inserter(targets));
    }
    return targets;
}

void checkExports(const RunOptions& options, const Scene& scene, double seconds, const Progress& progress) {
    if (options.exportSettings.sourceMesh) {
        if (std::ranges::none_of(options.exports, takesSourceMesh))
            throw InputError("--source-mesh needs an --export that is .pc2 or .obj");
        SourceMeshes sources(progress);
        for (const BodySpec& body : scene.bodies) sources.of(body.design.shape);
    }
    if (options.exportsClips()) {
        if (std::ranges::none_of(options.exports, isSkin))
            throw InputError("clips need an --export that is .glb or .gltf");
        const std::vector<std::string> clips = wantedClips(options, scene);
        checkClips(scene.bodies[firstCharacter(scene)], clips);
    }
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
    std::optional<Reel> clips;
    if (options_.exportsClips())
        clips = reelOfClips(*last.scene, firstCharacter(*last.scene), wantedClips(options_, *last.scene),
                            console.progress());
    Json list = Json::array();
    for (const fs::path& path : options_.exports) {
        const Clock::time_point start = Clock::now();
        const ExportOutcome outcome =
            exportReel(clips && isSkin(path) ? *clips : reel_, path, options_.exportSettings, console.progress());
        console.say(outcome.summary());
        list.push_back(outcomeJson(outcome, std::chrono::duration<double>(Clock::now() - start).count()));
    }
    return list;
}

}  // namespace supple
