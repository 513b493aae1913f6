#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/mesh_reader.hpp"
#include "core/scene/scan/volume.hpp"

namespace supple {

/// In lower case, with their dots.
std::vector<std::string> volumeExtensions();

/// Whether the name is that of a volume, which may be one that `parseVolume` can only explain.
bool isVolumeFile(const std::filesystem::path& path);

/// Reads the content of a NIfTI, NRRD or MetaImage file, whichever it turns out to be. `path` serves to find the data
/// of a header that has none of its own; if it is empty, no file is ever opened. Throws InputError with the cause,
/// and leaves naming the file to the caller.
Volume parseVolume(std::string_view bytes, const std::filesystem::path& path = {}, const Progress& progress = {});

/// A volume file's content, in metres, with the surface that its guessed tissues give. Throws as `parseVolume` does.
ImportedMesh importVolume(const std::filesystem::path& path, std::string_view bytes, const Progress& progress);

}  // namespace supple
