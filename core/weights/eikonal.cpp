#include "core/weights/eikonal.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <queue>

namespace supple {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();

}  // namespace

Eikonal::Eikonal(const MaterialGrid& grid, Metric metric) : grid_(grid), metric_(metric) {
    // The voxels around an edge bear its load side by side, so their moduli are averaged.
    std::vector<std::vector<std::pair<int, double>>> uses(grid.nodes.size());
    for (const Voxel& voxel : grid.voxels) {
        for (int corner = 0; corner < 8; ++corner) {
            for (const int step : {1, 2, 4})
                uses[voxel.nodes[corner]].emplace_back(voxel.nodes[corner ^ step], speed(voxel));
        }
    }
    for (int node = 0; node < count(uses); ++node) {
        auto& around = uses[node];
        std::ranges::sort(around);
        for (int first = 0, last = 0; first < count(around); first = last) {
            const int other = around[first].first;
            double sum = 0;
            for (; last < count(around) && around[last].first == other; ++last) sum += around[last].second;
            edges_.append(other, (grid.nodePosition(other) - grid.nodePosition(node)).norm() * (last - first) / sum);
        }
        edges_.endRow();
    }
}

double Eikonal::speed(const Voxel& voxel) const {
    return metric_ == Metric::Length ? 1 : voxel.material.young / grid_.voxels.front().material.young;
}

/// Godunov's upwind rule: Σ ((T − Tₐ) / costₐ)² = 1, over the axes along which the front has come.
double Eikonal::arrival(int node, const Eigen::VectorXd& settled) const {
    std::array<std::pair<double, double>, 3> upwind;
    upwind.fill({unreached, 1});
    for (int entry = edges_.starts[node]; entry < edges_.starts[node + 1]; ++entry) {
        const int other = edges_.indices[entry];
        const Vec3i step = grid_.nodes[other].at - grid_.nodes[node].at;
        auto& best = upwind[std::abs(step.y()) + 2 * std::abs(step.z())];
        if (settled[other] + edges_.values[entry] < best.first + best.second)
            best = {settled[other], edges_.values[entry]};
    }
    std::ranges::sort(upwind);
    const double base = upwind[0].first;
    double result = unreached;
    Vec3 sums(0, 0, -1);
    for (const auto& [time, cost] : upwind) {
        if (time >= result) break;
        sums += Vec3(1, time - base, (time - base) * (time - base)) / (cost * cost);
        result = base + (sums[1] + std::sqrt(std::max(0.0, sums[1] * sums[1] - sums[0] * sums[2]))) / sums[0];
    }
    return result;
}

Eigen::VectorXd Eikonal::from(const std::vector<Seed>& seeds) const {
    using Arrival = std::pair<double, int>;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> front;
    for (const Seed& seed : seeds) front.emplace(seed.distance, seed.node);
    Eigen::VectorXd settled = Eigen::VectorXd::Constant(edges_.rows(), unreached);
    while (!front.empty()) {
        const auto [distance, node] = front.top();
        front.pop();
        if (settled[node] < unreached) continue;
        settled[node] = distance;
        for (int entry = edges_.starts[node]; entry < edges_.starts[node + 1]; ++entry) {
            const int other = edges_.indices[entry];
            if (settled[other] == unreached) front.emplace(arrival(other, settled), other);
        }
    }
    return settled;
}

Eigen::VectorXd Eikonal::fromPoint(const GridPoint& point) const {
    const Voxel& voxel = grid_.voxels[point.voxel];
    std::vector<Seed> seeds;
    for (const int node : voxel.nodes)
        seeds.push_back({node, (grid_.nodePosition(node) - grid_.restPosition(point)).norm() / speed(voxel)});
    return from(seeds);
}

Eigen::VectorXd Eikonal::fromNodes(const std::vector<int>& nodes) const {
    std::vector<Seed> seeds;
    for (const int node : nodes) seeds.push_back({node});
    return from(seeds);
}

Eigen::VectorXd Eikonal::fromLevel(const Eigen::VectorXd& field, double level) const {
    std::vector<Seed> seeds;
    for (int node = 0; node < edges_.rows(); ++node) {
        for (int entry = edges_.starts[node]; entry < edges_.starts[node + 1]; ++entry) {
            const double there = field[edges_.indices[entry]];
            if ((field[node] < level) != (there < level))
                seeds.push_back({node, edges_.values[entry] * (level - field[node]) / (there - field[node])});
        }
    }
    return from(seeds);
}

}  // namespace supple
