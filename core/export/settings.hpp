#pragma once

#include <optional>

namespace supple {

/// What a skin may use, and what it is to reach.
struct SkinOptions {
    static constexpr int mostJoints = 1024;

    int joints = 128;          ///< At most, for each body. A rig's own bones count.
    bool rigidBones = false;   ///< Whether the fitted joints only turn and move, with no scale.
    double tolerance = 0.005;  ///< For the worst vertex, as a share of the diagonal of the body's rest bounds.
};

struct ExportSettings {
    /// Frames for each second. Without it a skin has a key at each step, and the other formats have 60 frames.
    std::optional<double> fps;
    SkinOptions skin;
    /// Whether caches and OBJ files have the vertices and polygons of each body's file, in place of Supple's own.
    bool sourceMesh = false;
};

}  // namespace supple
