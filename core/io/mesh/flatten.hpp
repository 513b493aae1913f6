#pragma once

#include "core/base/progress.hpp"
#include "core/io/mesh/source.hpp"

namespace supple {

struct Flattened {
    struct Origin {
        int instance = 0;
        int vertex = 0;
    };

    /// Where an instance's triangles went. They keep their order.
    struct Run {
        int firstTriangle = 0;
        bool mirrored = false;  ///< Whether each had its last two corners swapped.
    };

    Surface surface;
    std::vector<Origin> origins;  ///< For each vertex.
    std::vector<Run> runs;        ///< For each instance.
};

/// One surface from all the triangles that a file's nodes show. With `rigged`, vertices that lie together but can move
/// apart stay apart. Throws InputError with the cause.
Flattened flatten(const SourceScene& scene, bool rigged, const Progress& progress);

}  // namespace supple
