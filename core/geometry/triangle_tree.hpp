#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "core/geometry/box_tree.hpp"
#include "core/geometry/mesh.hpp"

namespace supple {

/// A point on a mesh, as found by a query.
struct MeshHit {
    int triangle = 0;
    Vec3 barycentric = Vec3::Zero();  ///< The weights of the triangle's three vertices.
    Vec3 position = Vec3::Zero();
    double distance = 0;  ///< From the query point, or along the ray in lengths of its direction.
};

/// A mesh that answers geometric queries in logarithmic time. Queries do not allocate, and may run concurrently.
class TriangleTree {
public:
    static constexpr double unlimited = std::numeric_limits<double>::infinity();

    explicit TriangleTree(Mesh mesh);

    [[nodiscard]] const Mesh& mesh() const { return mesh_; }
    [[nodiscard]] const BoxTree& boxes() const { return tree_; }

    /// Follows the same vertices to new positions, much faster than building anew.
    void refit(const std::vector<Vec3>& positions);

    /// The first triangle, facing either way, that the ray meets within `limit`.
    [[nodiscard]] std::optional<MeshHit> cast(const Vec3& origin, const Vec3& direction,
                                              double limit = unlimited) const;
    /// The nearest point of the mesh, if one is within `limit`.
    [[nodiscard]] std::optional<MeshHit> closest(const Vec3& point, double limit = unlimited) const;

private:
    Mesh mesh_;
    BoxTree tree_;
};

}  // namespace supple
