#pragma once

#include <filesystem>
#include <string_view>

#include "core/scene/rig_spec.hpp"

namespace supple {

/// Parses Biovision's motion capture format. Throws InputError with the line and the cause.
Capture parseBvh(std::string_view text);

/// The same for a file, which the error names.
Capture readBvh(const std::filesystem::path& path);

}  // namespace supple
