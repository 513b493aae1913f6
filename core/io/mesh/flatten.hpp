#pragma once

#include <filesystem>

#include "core/base/progress.hpp"
#include "core/geometry/surface.hpp"

struct aiScene;

namespace supple {

/// Throws InputError for faces that Assimp's own later steps could not safely work on.
void checkFaces(const aiScene& scene);

/// One surface from all the triangles that the nodes of an imported `file` show. Throws InputError with the cause.
Surface flatten(const aiScene& scene, const std::filesystem::path& file, const Progress& progress);

}  // namespace supple
