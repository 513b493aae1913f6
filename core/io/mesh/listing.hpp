#pragma once

#include <string>
#include <vector>

#include "core/io/mesh/source.hpp"

// Assimp gives each corner of an OBJ, FBX or STL file a vertex of its own, which loses the file's numbering.
namespace supple {

/// Numbered vertices and the polygons that use them, in a file's order.
struct Listing {
    std::vector<Vec3f> positions;
    std::vector<std::vector<int>> polygons;
    int node = -1;  ///< The one whose meshes these are, or negative for the whole file.
};

/// Of text that `prepareMeshFile` has tidied. Throws InputError with the cause.
Listing listObj(std::string text);

/// For a file of loose triangles: each distinct position is a vertex, in order of first use.
Listing listWelded(const SourceScene& scene);

}  // namespace supple
