#pragma once

#include <filesystem>

#include "core/base/progress.hpp"
#include "core/scene/rig_spec.hpp"

namespace supple {

/// The motion in a BVH, FBX or glTF file, which need have no mesh. With no `clip`, it is the first that moves. Throws
/// InputError, naming the file and the cause.
Capture readMotion(const std::filesystem::path& path, const std::string& clip = {}, const Progress& progress = {});

}  // namespace supple
