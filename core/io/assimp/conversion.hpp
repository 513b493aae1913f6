#pragma once

#include <filesystem>

#include "core/base/progress.hpp"
#include "core/io/mesh/source.hpp"

struct aiScene;

namespace supple {

/// Throws InputError for faces that Assimp's own later steps could not safely work on.
void checkFaces(const aiScene& scene);

/// What Assimp imported from `file`. Nodes are in depth-first order.
SourceScene convertScene(const aiScene& scene, const std::filesystem::path& file, bool withNormals,
                         const Progress& progress);

}  // namespace supple
