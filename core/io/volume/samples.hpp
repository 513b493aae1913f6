#pragma once

#include "core/base/progress.hpp"
#include "core/io/volume/header.hpp"

namespace supple {

/// Reads the codes and levels of a header whose sizes are within the limits: those of every layer, in the file's
/// order, or those of the first. Throws InputError, before it allocates, if the data cannot hold that many.
void readSamples(const VolumeHeader& header, bool allLayers, const std::filesystem::path& path,
                 const Progress& progress, Volume& volume);

}  // namespace supple
