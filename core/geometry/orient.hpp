#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/mesh.hpp"

namespace supple {

enum class Facing : std::uint8_t {
    Outward,
    Inward,
    Redundant,  ///< A repeat, one of a back-to-back pair, or without extent: it bounds no material.
};

struct Orientation {
    std::vector<Facing> facing;  ///< One for each triangle.
    int parts = 0;               ///< How many sets of triangles are joined by edges.
};

/// Finds which way each triangle of a welded mesh faces. Neighbours are made to agree, and a part that is inside out
/// is turned, unless it lies within another and so is a cavity.
Orientation orient(const Mesh& mesh);

/// The triangles that bound material, all facing away from it.
Mesh outwardMesh(const Mesh& mesh, const Orientation& orientation);

}  // namespace supple
