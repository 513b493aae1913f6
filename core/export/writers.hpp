#pragma once

#include <filesystem>
#include <string>

#include "core/export/export.hpp"
#include "core/export/reel.hpp"

// One writer for each format. `exportReel` has checked their arguments.
namespace supple {

struct ExportJob {
    const Reel& reel;
    const std::filesystem::path& path;
    const ExportSettings& settings;
    const Progress& progress;

    /// Of the frames of a cache or a sequence, or only the end if the path asks for the last state.
    [[nodiscard]] std::vector<double> times() const;
    void reportFrame(int frame, int frames) const {
        progress.report("Frame " + std::to_string(frame + 1) + " of " + std::to_string(frames),
                        static_cast<double>(frame) / frames);
    }
};

ExportOutcome writeGltf(const ExportJob& job);
ExportOutcome writeObjFrames(const ExportJob& job);
ExportOutcome writePointCache(const ExportJob& job);
ExportOutcome writeVtuFrames(const ExportJob& job);

constexpr double defaultExportFps = 60;

/// The mesh that goes with a point cache.
std::filesystem::path cacheMeshPath(const std::filesystem::path& cache);

/// An unstructured grid of the bodies' voxels, as the text of a VTU file.
std::string encodeVtu(const Snapshot& snapshot);

}  // namespace supple
