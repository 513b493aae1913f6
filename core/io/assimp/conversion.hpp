#pragma once

#include <filesystem>
#include <map>

#include "core/base/progress.hpp"
#include "core/io/mesh/source.hpp"

struct aiMesh;
struct aiScene;

namespace supple {

/// Throws InputError for faces that Assimp's own later steps could not safely work on.
void checkFaces(const aiScene& scene);

using PolygonsByMesh = std::map<const aiMesh*, std::vector<std::vector<int>>>;

/// Of the meshes that triangulation would change.
PolygonsByMesh polygonsOf(const aiScene& scene);

/// What Assimp imported from `file`. Nodes are in depth-first order.
SourceScene convertScene(const aiScene& scene, PolygonsByMesh polygons, const std::filesystem::path& file,
                         bool withNormals, const Progress& progress);

}  // namespace supple
