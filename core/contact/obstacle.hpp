#pragma once

#include <optional>
#include <vector>

#include "core/geometry/triangle_tree.hpp"
#include "core/geometry/winding.hpp"
#include "core/scene/environment.hpp"

namespace supple {

/// A collider's form, prepared for contact in its own coordinates.
struct Obstacle {
    /// A line that could press into a body between the body's own points: a sharp edge, or the axis of a thin rod.
    struct Edge {
        Vec3 from = Vec3::Zero();
        Vec3 to = Vec3::Zero();
        Vec3 outward = Vec3::Zero();  ///< Zero for an axis.
        double radius = 0;            ///< m, around an axis.
        double roundness = 0;         ///< m: the radius of curvature across it, or zero if it is sharp.
    };

    decltype(ColliderSpec::form) form;
    Bounds bounds;                       ///< Empty for a plane.
    std::optional<Capsule> round;        ///< For a sphere or a capsule.
    std::optional<TriangleTree> tree;    ///< For a box or a mesh.
    std::vector<Vec3> normals;           ///< Of the tree's triangles.
    std::optional<WindingField> inside;  ///< Only if they enclose a solid; otherwise they are walls with two sides.
    std::vector<Edge> edges;
    BoxTree edgeTree;

    /// Throws InputError for a mesh that is not loaded.
    explicit Obstacle(const ColliderSpec& spec);
};

}  // namespace supple
