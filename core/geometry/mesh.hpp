#pragma once

#include <array>
#include <vector>

#include "core/base/vector.hpp"

namespace supple {

using Triangle = std::array<int, 3>;

/// Triangles as they come: possibly open, overlapping, split at seams or inside out.
struct Mesh {
    std::vector<Vec3> positions;
    std::vector<Triangle> triangles;

    [[nodiscard]] Bounds bounds() const {
        Bounds box;
        for (const Vec3& position : positions) box.extend(position);
        return box;
    }
};

}  // namespace supple
