#include "core/geometry/triangle_tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/geometry/distance.hpp"
#include "core/geometry/measure.hpp"

namespace supple {

namespace {

/// Lets a ray through an edge or a corner meet the triangles there despite rounding.
constexpr double slack = 1e-9;

std::vector<Bounds> triangleBounds(const Mesh& mesh) {
    std::vector<Bounds> boxes;
    boxes.reserve(mesh.triangles.size());
    for (const Triangle& triangle : mesh.triangles) boxes.push_back(boundsOf(mesh, triangle));
    return boxes;
}

bool rayMeets(const Bounds& box, const Vec3& origin, const Vec3& direction, double limit) {
    double enter = 0;
    double leave = limit;
    for (int axis = 0; axis < 3; ++axis) {
        const double low = box.min()[axis] - origin[axis];
        const double high = box.max()[axis] - origin[axis];
        if (direction[axis] == 0) {
            if (low > 0 || high < 0) return false;
            continue;
        }
        enter = std::max(enter, (direction[axis] > 0 ? low : high) / direction[axis]);
        leave = std::min(leave, (direction[axis] > 0 ? high : low) / direction[axis]);
    }
    return enter <= leave * (1 + slack);
}

/// Möller and Trumbore 1997.
std::optional<MeshHit> intersect(const Mesh& mesh, int triangle, const Vec3& origin, const Vec3& direction) {
    const Vec3& a = mesh.positions[mesh.triangles[triangle][0]];
    const Vec3 ab = mesh.positions[mesh.triangles[triangle][1]] - a;
    const Vec3 ac = mesh.positions[mesh.triangles[triangle][2]] - a;
    const Vec3 p = direction.cross(ac);
    const double determinant = ab.dot(p);
    if (determinant == 0) return std::nullopt;
    const Vec3 q = (origin - a).cross(ab);
    const double u = (origin - a).dot(p) / determinant;
    const double v = direction.dot(q) / determinant;
    const double along = ac.dot(q) / determinant;
    if (u < -slack || v < -slack || u + v > 1 + slack || along < 0) return std::nullopt;
    return MeshHit{
        .triangle = triangle, .barycentric = {1 - u - v, u, v}, .position = a + u * ab + v * ac, .distance = along};
}

class ClosestSearch {
public:
    ClosestSearch(const TriangleTree& tree, const Vec3& point, double limit)
        : tree_(&tree), point_(point), squaredLimit_(limit * limit) {
        if (!tree.boxes().nodes.empty()) enter(0, squaredDistance(0));
    }

    [[nodiscard]] const std::optional<MeshHit>& result() const { return best_; }

private:
    [[nodiscard]] double squaredDistance(int node) const {
        const Bounds& box = tree_->boxes().nodes[node].bounds;
        return (box.min() - point_).cwiseMax(point_ - box.max()).cwiseMax(0).squaredNorm();
    }

    void enter(int index, double squared) {
        if (squared > squaredLimit_) return;
        const BoxTree::Node& node = tree_->boxes().nodes[index];
        if (node.leaf()) {
            for (int slot = node.first; slot < node.last; ++slot) consider(tree_->boxes().items[slot]);
            return;
        }
        std::pair near(squaredDistance(index + 1), index + 1);
        std::pair far(squaredDistance(node.second), node.second);
        if (far < near) std::swap(near, far);
        enter(near.second, near.first);
        enter(far.second, far.first);
    }

    void consider(int triangle) {
        const Mesh& mesh = tree_->mesh();
        const auto [a, b, c] = mesh.triangles[triangle];
        const Vec3 weights = closestOnTriangle(point_, mesh.positions[a], mesh.positions[b], mesh.positions[c]);
        const Vec3 position = pointOn(mesh, mesh.triangles[triangle], weights);
        const double squared = (position - point_).squaredNorm();
        if (squared > squaredLimit_) return;
        squaredLimit_ = squared;
        best_ = {.triangle = triangle, .barycentric = weights, .position = position, .distance = std::sqrt(squared)};
    }

    const TriangleTree* tree_;
    Vec3 point_;
    double squaredLimit_;
    std::optional<MeshHit> best_;
};

}  // namespace

TriangleTree::TriangleTree(Mesh mesh) : mesh_(std::move(mesh)), tree_(triangleBounds(mesh_)) {}

void TriangleTree::refit(const std::vector<Vec3>& positions) {
    mesh_.positions = positions;
    tree_.refit(triangleBounds(mesh_));
}

std::optional<MeshHit> TriangleTree::cast(const Vec3& origin, const Vec3& direction, double limit) const {
    std::optional<MeshHit> first;
    tree_.search([&](const Bounds& box) { return rayMeets(box, origin, direction, limit); },
                 [&](int triangle) {
                     const std::optional<MeshHit> hit = intersect(mesh_, triangle, origin, direction);
                     if (!hit || hit->distance > limit) return;
                     limit = hit->distance;
                     first = hit;
                 });
    return first;
}

std::optional<MeshHit> TriangleTree::closest(const Vec3& point, double limit) const {
    return ClosestSearch(*this, point, limit).result();
}

}  // namespace supple
