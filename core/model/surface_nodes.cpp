#include "core/model/surface_nodes.hpp"

namespace supple {

std::vector<SurfaceNode> surfaceNodes(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors) {
    const std::vector<Vec3> areas = nodeAreas(grid, quadrature);
    const double face = grid.spacing * grid.spacing;
    std::vector<SurfaceNode> nodes;
    for (int node = 0; node < count(areas); ++node) {
        const double area = areas[node].norm();
        if (area >= 1e-3 * face)
            nodes.push_back({node, grid.nodePosition(node), areas[node], !anchors.anchored[node] && area > face / 2});
    }
    return nodes;
}

PressedPatch pressedPatch(const std::vector<SurfaceNode>& nodes, const Vec3& centre, const Vec3& facing,
                          double deviation) {
    constexpr double farthest = 6;
    std::vector<std::pair<const SurfaceNode*, double>> near;
    PressedPatch patch;
    for (const SurfaceNode& node : nodes) {
        const double farness = (node.at - centre).squaredNorm() / (2 * deviation * deviation);
        if (farness >= farthest) continue;
        near.emplace_back(&node, std::exp(-farness));
        patch.outward += near.back().second * std::max(0.0, node.area.dot(facing)) * node.area.normalized();
    }
    patch.outward.normalize();
    double total = 0;
    for (const auto& [node, nearness] : near) {
        const double share = nearness * node->area.dot(patch.outward);
        if (share > 0) total += patch.shares.emplace_back(node->node, share).second;
    }
    for (auto& [node, share] : patch.shares) share /= total;
    return patch;
}

}  // namespace supple
