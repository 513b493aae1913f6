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
constexpr double soleDepth = 0.03;  ///< Of the body's height on that side.
/// Of the size, as a root mean square radius. On a narrower footing a body topples or rolls.
constexpr double broadStance = 0.12;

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

std::vector<Eigen::VectorXd> footings(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors) {
    const Bounds bounds = nodeBounds(grid);
    const int nodes = count(grid.nodes);
    const Eigen::VectorXd volumes = lumpToNodes(grid, quadrature, false);
    std::vector<Eigen::VectorXd> result;
    for (int side = 0; side < 6 && !anchors.anyPinned(); ++side) {
        const int axis = side / 2;
        const double level = (side % 2 == 0 ? bounds.min() : bounds.max())[axis];
        const double sole = soleDepth * bounds.sizes()[axis] + grid.spacing;
        Eigen::VectorXd forces = Eigen::VectorXd::Zero(3 * nodes);
        Vec3 mean = Vec3::Zero();
        double meanSquare = 0;
        for (int node = 0; node < nodes; ++node) {
            const Vec3 place = grid.nodePosition(node) - bounds.center();
            const double share =
                volumes[node] * std::max(0.0, 1 - std::abs(grid.nodePosition(node)[axis] - level) / sole);
            forces[3 * node + axis] = share;
            mean += share * place;
            meanSquare += share * place.squaredNorm();
        }
        const double total = forces.sum();
        if (meanSquare / total - (mean / total).squaredNorm() >
            broadStance * broadStance * bounds.diagonal().squaredNorm())
            result.emplace_back(forces / total);
    }
    return result;
}

}  // namespace supple
