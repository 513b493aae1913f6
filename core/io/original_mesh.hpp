#pragma once

#include <vector>

#include "core/base/vector.hpp"

namespace supple {

/// A mesh's vertices and polygons as its file lists them, tied to the Surface that was made of the file.
struct OriginalMesh {
    struct Vertex {
        int twin = -1;                 ///< The surface's vertex that it moves as. Negative if no polygon uses it.
        Vec3 position = Vec3::Zero();  ///< Of one that has no twin, in the surface's space.
    };
    struct Corner {
        int vertex = 0;
        int look = 0;  ///< The surface's vertex that has its UV and its normal.
    };
    struct Polygon {
        int firstCorner = 0;
        int cornerCount = 0;
        int part = 0;  ///< Among the surface's.
    };

    std::vector<Vertex> vertices;
    std::vector<Corner> corners;
    std::vector<Polygon> polygons;
};

}  // namespace supple
