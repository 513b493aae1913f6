#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "core/base/progress.hpp"
#include "core/export/settings.hpp"

namespace supple {

class Reel;

enum class ExportFormat : std::uint8_t { Glb, Gltf, Obj, Pc2, Vtu, Csv };

/// How near one body's skin comes to the simulation. Lengths are in metres.
struct SkinOutcome {
    std::string name;
    int joints = 0;
    int rigJoints = 0;  ///< Those of them that the body's rig brought.
    int keys = 0;
    double size = 0;  ///< The diagonal of the rest bounds.
    double errorAtKeys = 0;
    double errorBetweenKeys = 0;
    double worstTime = 0;  ///< s
    bool withinTolerance = true;

    [[nodiscard]] double relativeError() const { return std::max(errorAtKeys, errorBetweenKeys) / size; }
};

struct ExportOutcome {
    std::filesystem::path path;
    int frames = 0;
    std::uintmax_t bytes = 0;  ///< Of all the files written.
    std::vector<SkinOutcome> skins;

    /// One line for a person.
    [[nodiscard]] std::string summary() const;
};

/// The format that the extension names. Throws InputError.
ExportFormat exportFormatOf(const std::filesystem::path& path);
/// Whether the file holds motion, rather than the last state or the probes.
bool exportsMotion(const std::filesystem::path& path);
/// Whether the format can have the vertices and polygons of a body's file.
bool takesSourceMesh(const std::filesystem::path& path);
/// The files that exporting `seconds` of motion would write, materials apart. Throws InputError if they are too many.
std::vector<std::filesystem::path> exportedFiles(const std::filesystem::path& path, const ExportSettings& settings,
                                                 double seconds);

/// Writes a reel in the format of the path's extension, whole or not at all. For .obj and .vtu, a name with a run of
/// `#` asks for a sequence, and any other for the last state. A skin that misses its tolerance is written all the same,
/// with a warning. Throws InputError, OutputError or Cancelled.
ExportOutcome exportReel(const Reel& reel, const std::filesystem::path& path, const ExportSettings& settings = {},
                         const Progress& progress = {});

}  // namespace supple
