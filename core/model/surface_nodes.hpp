#pragma once

#include <vector>

#include "core/fem/anchors.hpp"
#include "core/fem/quadrature.hpp"

namespace supple {

/// A node of the grid that stands for some of the surface.
struct SurfaceNode {
    int node = 0;
    Vec3 at = Vec3::Zero();
    Vec3 area = Vec3::Zero();  ///< m², outwards.
    bool bare = false;         ///< Whether it stands for much of the surface, and is free to move.
};

std::vector<SurfaceNode> surfaceNodes(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors);

/// A Gaussian pressure on the surface.
struct PressedPatch {
    Vec3 outward = Vec3::Zero();                 ///< Unit.
    std::vector<std::pair<int, double>> shares;  ///< Nodes, and their parts of the force. Empty far from the surface.
};

/// It leaves out what does not face about the way of `facing`.
PressedPatch pressedPatch(const std::vector<SurfaceNode>& nodes, const Vec3& centre, const Vec3& facing,
                          double deviation);

}  // namespace supple
