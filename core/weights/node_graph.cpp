#include "core/weights/node_graph.hpp"

#include <functional>
#include <queue>

#include "core/fem/assembly.hpp"

namespace supple {

NodeGraph::NodeGraph(const MaterialGrid& grid, const Eigen::VectorXd& slowness) : lengths_(nodePattern(grid, 1)) {
    for (int node = 0; node < lengths_.rows(); ++node) {
        const Vec3 position = grid.nodePosition(node);
        for (int entry = lengths_.starts[node]; entry < lengths_.starts[node + 1]; ++entry) {
            const int other = lengths_.indices[entry];
            lengths_.values[entry] =
                (grid.nodePosition(other) - position).norm() * (slowness[node] + slowness[other]) / 2;
        }
    }
}

void NodeGraph::spread(Territories& territories, const std::vector<Source>& sources, double limit) const {
    using Arrival = std::pair<double, int>;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> front;
    const auto reach = [&](int node, int label, double distance) {
        if (distance >= territories.distances[node] || distance > limit) return;
        territories.distances[node] = distance;
        territories.labels[node] = label;
        front.emplace(distance, node);
    };
    for (const Source& source : sources) reach(source.node, source.label, source.distance);
    while (!front.empty()) {
        const auto [distance, node] = front.top();
        front.pop();
        if (distance > territories.distances[node]) continue;
        for (int entry = lengths_.starts[node]; entry < lengths_.starts[node + 1]; ++entry) {
            reach(lengths_.indices[entry], territories.labels[node], distance + lengths_.values[entry]);
        }
    }
}

}  // namespace supple
