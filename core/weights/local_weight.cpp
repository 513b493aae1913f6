#include "core/weights/local_weight.hpp"

#include <algorithm>

#include "core/weights/node_graph.hpp"

namespace supple {

Eigen::VectorXd localWeight(const MaterialGrid& grid, const Anchors& anchors, const GridPoint& centre, double radius) {
    // A path over a lattice is at most this much longer than a straight line. Discounting it gives the straight
    // distance, free of creases, wherever the way is clear, and the path's length around a gap.
    constexpr double detour = 1.13;
    const int nodes = count(grid.nodes);
    const NodeGraph graph(grid, Eigen::VectorXd::Ones(nodes));
    const Vec3 origin = grid.restPosition(centre);
    std::vector<NodeGraph::Source> corners;
    for (const int node : grid.voxels[centre.voxel].nodes) corners.push_back({node});
    Territories fromCentre(nodes);
    graph.spread(fromCentre, corners, detour * radius);

    std::vector<NodeGraph::Source> anchored;
    for (int node = 0; node < nodes; ++node) {
        if (anchors.anchored[node] && fromCentre.labels[node] >= 0) anchored.push_back({node});
    }
    const double ramp = radius / 2;
    Territories fromAnchors(nodes);
    graph.spread(fromAnchors, anchored, ramp);

    Eigen::VectorXd weights = Eigen::VectorXd::Zero(nodes);
    for (int node = 0; node < nodes; ++node) {
        const double t =
            std::max((grid.nodePosition(node) - origin).norm(), fromCentre.distances[node] / detour) / radius;
        if (t >= 1) continue;
        const double nearAnchor = std::max(0.0, 1 - fromAnchors.distances[node] / ramp);
        // Wendland's function, which is peaked much like the dent of a poke.
        weights[node] = std::pow(1 - t, 4) * (4 * t + 1) * (1 - nearAnchor * nearAnchor);
    }
    return weights;
}

}  // namespace supple
