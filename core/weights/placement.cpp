#include "core/weights/placement.hpp"

#include <algorithm>

#include "core/fem/spatial_order.hpp"
#include "core/weights/node_graph.hpp"

namespace supple {
namespace {

/// The mean of 1/E around each node, up to a factor.
Eigen::VectorXd compliances(const MaterialGrid& grid) {
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(count(grid.nodes));
    Eigen::VectorXd voxels = sums;
    for (const Voxel& voxel : grid.voxels) {
        for (const int node : voxel.nodes) {
            sums[node] += grid.voxels.front().material.young / voxel.material.young;
            voxels[node] += 1;
        }
    }
    return sums.cwiseQuotient(voxels);
}

class Placer {
public:
    Placer(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors)
        : grid_(grid),
          anchors_(anchors),
          compliances_(compliances(grid)),
          graph_(grid, compliances_),
          volumes_(lumpToNodes(grid, quadrature, false)) {
        for (int node = 0; node < count(grid.nodes); ++node) {
            if (anchors.anchored[node]) volumes_[node] = 0;
        }
    }

    [[nodiscard]] std::vector<int> sampleFarthest(int frames) const {
        Territories territories(count(grid_.nodes));
        std::vector<NodeGraph::Source> sources;
        for (const Anchor& patch : anchors_.patches) {
            for (const int node : patch.nodes) sources.push_back({node});
        }
        graph_.spread(territories, sources.empty() ? std::vector<NodeGraph::Source>(1) : sources);
        std::vector<int> seeds;
        while (count(seeds) < frames) {
            const auto farthest = std::ranges::max_element(territories.distances);
            if (*farthest == 0) break;
            seeds.push_back(static_cast<int>(farthest - territories.distances.begin()));
            // An arbitrary start only serves to find an extremity.
            if (sources.empty() && count(seeds) == 1) territories = Territories(count(grid_.nodes));
            graph_.spread(territories, {{seeds.back()}});
        }
        return seeds;
    }

    [[nodiscard]] std::vector<int> cellsOf(const std::vector<int>& seeds) const {
        Territories territories(count(grid_.nodes));
        std::vector<NodeGraph::Source> sources(seeds.size());
        for (int frame = 0; frame < count(seeds); ++frame) sources[frame] = {seeds[frame], frame};
        graph_.spread(territories, sources);
        return territories.labels;
    }

    /// Moves each seed within its cell, towards the cell's centre of compliance.
    [[nodiscard]] std::vector<int> relaxed(std::vector<int> seeds) const {
        const std::vector<int> cells = cellsOf(seeds);
        std::vector<Eigen::Vector4d> sums(seeds.size(), Eigen::Vector4d::Zero());
        for (int node = 0; node < count(cells); ++node) {
            if (cells[node] >= 0)
                sums[cells[node]] +=
                    volumes_[node] * compliances_[node] * Eigen::Vector4d(grid_.nodePosition(node).homogeneous());
        }
        // Overshooting converges faster, and keeps seeds from sticking at a node short of the centre.
        constexpr double overshoot = 1.6;
        std::vector<Vec3> targets(seeds.size());
        for (int frame = 0; frame < count(seeds); ++frame) {
            targets[frame] = overshoot * sums[frame].hnormalized() + (1 - overshoot) * grid_.nodePosition(seeds[frame]);
        }
        std::vector<double> nearest(seeds.size(), std::numeric_limits<double>::infinity());
        for (int node = 0; node < count(cells); ++node) {
            const int frame = cells[node];
            if (frame < 0 || volumes_[node] == 0) continue;
            const double distance = (grid_.nodePosition(node) - targets[frame]).squaredNorm();
            if (distance >= nearest[frame]) continue;
            nearest[frame] = distance;
            seeds[frame] = node;
        }
        return seeds;
    }

    [[nodiscard]] FrameLayout layout(std::vector<GridPoint> frames, const std::vector<int>& seeds) const {
        FrameLayout result{std::move(frames), cellsOf(seeds)};
        double moment = 0;
        for (int node = 0; node < count(result.cells); ++node) {
            const int frame = result.cells[node];
            if (frame >= 0)
                moment += volumes_[node] * (grid_.nodePosition(node) - grid_.nodePosition(seeds[frame])).squaredNorm();
        }
        result.cellRadius = std::max(grid_.spacing, moment > 0 ? std::sqrt(moment / volumes_.sum()) : 0);
        return result;
    }

private:
    const MaterialGrid& grid_;
    const Anchors& anchors_;
    Eigen::VectorXd compliances_;
    NodeGraph graph_;
    Eigen::VectorXd volumes_;  ///< Of deformable material.
};

}  // namespace

GridPoint pointAtNode(const MaterialGrid& grid, int node) {
    for (int voxel = 0; voxel < count(grid.voxels); ++voxel) {
        for (int corner = 0; corner < 8; ++corner) {
            if (grid.voxels[voxel].nodes[corner] == node) return {voxel, cornerOffset(corner).cast<double>()};
        }
    }
    return {};
}

FrameLayout placeFrames(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors, int frames,
                        const Progress& progress) {
    constexpr int relaxations = 8;
    const Placer placer(grid, quadrature, anchors);
    std::vector<int> seeds = placer.sampleFarthest(frames);
    for (int round = 0; round < relaxations; ++round) {
        progress.check();
        const std::vector<int> before = std::exchange(seeds, placer.relaxed(seeds));
        if (seeds == before) break;
    }
    std::vector<Vec3> positions(seeds.size());
    std::ranges::transform(seeds, positions.begin(), [&](int node) { return grid.nodePosition(node); });
    std::vector<int> ordered;
    std::vector<GridPoint> points;
    for (const int frame : spatialOrder(positions, 2)) {
        ordered.push_back(seeds[frame]);
        points.push_back(pointAtNode(grid, seeds[frame]));
    }
    return placer.layout(std::move(points), ordered);
}

FrameLayout layOutFrames(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                         std::vector<GridPoint> frames) {
    std::vector<int> seeds;
    for (const GridPoint& frame : frames) {
        const auto weights = frame.weights();
        seeds.push_back(grid.voxels[frame.voxel].nodes[std::ranges::max_element(weights) - weights.begin()]);
    }
    return Placer(grid, quadrature, anchors).layout(std::move(frames), seeds);
}

}  // namespace supple
