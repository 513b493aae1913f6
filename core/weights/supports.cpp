#include "core/weights/supports.hpp"

#include <algorithm>

#include "core/weights/node_graph.hpp"

namespace supple {
namespace {

/// Of the body's size. A tip is at least this far through the material from other tips and from anchors.
constexpr double limbReach = 0.15;
/// The material within that reach, over its cube. The corner of a box has 0.52.
constexpr double limbFullness = 0.2;
constexpr double stoutLimbFullness = 0.33;
constexpr double tipShare = 0.4;  ///< Of the reach: how far a tip's load spreads.
constexpr int triesPerTip = 3;

Bounds nodeBounds(const MaterialGrid& grid) {
    Bounds bounds;
    for (int node = 0; node < count(grid.nodes); ++node) bounds.extend(grid.nodePosition(node));
    return bounds;
}

}  // namespace

std::vector<Eigen::VectorXd> limbTips(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                                      int most, bool stout) {
    const int nodes = count(grid.nodes);
    const Eigen::VectorXd volumes = lumpToNodes(grid, quadrature, false);
    Vec3 centre = Vec3::Zero();
    for (int node = 0; node < nodes; ++node) centre += volumes[node] * grid.nodePosition(node);
    centre /= volumes.sum();
    const double reach = limbReach * nodeBounds(grid).diagonal().norm();
    const NodeGraph graph(grid, Eigen::VectorXd::Ones(nodes));

    std::vector<NodeGraph::Source> roots;
    int middle = 0;
    for (int node = 0; node < nodes; ++node) {
        if (anchors.anchored[node]) roots.push_back({node});
        if ((grid.nodePosition(node) - centre).squaredNorm() < (grid.nodePosition(middle) - centre).squaredNorm())
            middle = node;
    }
    if (roots.empty()) roots.push_back({middle});
    Territories fromRoots(nodes);
    graph.spread(fromRoots, roots);

    std::vector<Eigen::VectorXd> tips;
    std::vector<double> remaining = fromRoots.distances;
    for (double& distance : remaining) distance = std::isfinite(distance) ? distance : 0;
    for (int attempt = 0; attempt < triesPerTip * most && count(tips) < most; ++attempt) {
        const auto farthest = static_cast<int>(std::ranges::max_element(remaining) - remaining.begin());
        if (remaining[farthest] < reach) break;
        Territories around(nodes);
        graph.spread(around, {{farthest}}, reach);
        Eigen::VectorXd shares = Eigen::VectorXd::Zero(nodes);
        double volume = 0;
        bool summit = true;
        for (int node = 0; node < nodes; ++node) {
            if (!(around.distances[node] <= reach)) continue;
            remaining[node] = 0;
            volume += volumes[node];
            const double nearness = 1 - around.distances[node] / std::max(tipShare * reach, 3 * grid.spacing);
            if (nearness <= 0) continue;
            shares[node] = nearness * volumes[node];
            summit = summit && fromRoots.distances[node] <= fromRoots.distances[farthest];
        }
        if (summit && volume < (stout ? stoutLimbFullness : limbFullness) * std::pow(reach, 3))
            tips.emplace_back(shares / shares.sum());
    }
    return tips;
}

}  // namespace supple
