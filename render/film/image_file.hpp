#pragma once

#include <filesystem>

#include "core/geometry/surface.hpp"

namespace supple {

/// Throws InputError unless the extension is .png, .jpg or .jpeg, and OutputError if the folder is missing.
void checkImagePath(const std::filesystem::path& path);

/// Writes PNG or JPEG, by extension, whole or not at all. Throws as `checkImagePath` does, and OutputError.
void saveImage(const Image& image, const std::filesystem::path& path);

}  // namespace supple
