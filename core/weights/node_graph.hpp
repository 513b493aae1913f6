#pragma once

#include <limits>
#include <vector>

#include "core/numerics/sparse.hpp"
#include "core/voxel/grid.hpp"

namespace supple {

/// The distance from each node to the nearest source, and that source's label.
struct Territories {
    std::vector<double> distances;
    std::vector<int> labels;

    explicit Territories(int nodes) : distances(nodes, std::numeric_limits<double>::infinity()), labels(nodes, -1) {}
};

/// Shortest paths through the material, along the edges and diagonals of the voxels.
class NodeGraph {
public:
    struct Source {
        int node = 0;
        int label = 0;
        double distance = 0;
    };

    /// A path's length is the sum of its steps, each times the mean `slowness` of its two nodes.
    NodeGraph(const MaterialGrid& grid, const Eigen::VectorXd& slowness);

    /// Gives the sources every node within `limit` that is nearer to them than to those before.
    void spread(Territories& territories, const std::vector<Source>& sources,
                double limit = std::numeric_limits<double>::infinity()) const;

private:
    SparseMatrix lengths_;
};

}  // namespace supple
