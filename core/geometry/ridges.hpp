#pragma once

#include <vector>

#include "core/geometry/mesh.hpp"

namespace supple {

/// An edge where a surface bends or ends.
struct Ridge {
    std::array<int, 2> vertices{};
    std::array<int, 2> triangles{};  ///< The same twice where the surface ends.
    Vec3 outward = Vec3::Zero();     ///< The unit direction in which it sticks out.
    double angle = 0;                ///< rad, by which the surface turns; π where it ends.
    double radius = 0;               ///< Of the curve that the surface would follow by going on turning so.
    bool convex = true;              ///< Whether it sticks out of the triangles' front side.
};

/// The edges of a welded mesh where it turns by more than `minAngle` (rad).
std::vector<Ridge> findRidges(const Mesh& mesh, double minAngle);

}  // namespace supple
