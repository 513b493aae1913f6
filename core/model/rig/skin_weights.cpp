#include "core/model/rig/skin_weights.hpp"

#include <algorithm>
#include <utility>

#include "core/fem/assembly.hpp"
#include "core/fem/multigrid.hpp"
#include "core/numerics/lanes.hpp"

namespace supple {
namespace {

/// Each vertex's share of the nodes of its voxel.
template <class Visit>
void splat(const VoxelBody& matter, const Visit& visit) {
    for (int vertex = 0; vertex < count(matter.vertices); ++vertex) {
        const GridPoint& point = matter.vertices[vertex];
        const auto shares = GridPoint{point.voxel, point.local.cwiseMax(0).cwiseMin(1)}.weights();
        for (int corner = 0; corner < 8; ++corner)
            visit(vertex, matter.grid.voxels[point.voxel].nodes[corner], shares[corner]);
    }
}

}  // namespace

SkinWeights weighVertices(const Rig& rig, const Surface& fine) {
    SkinWeights weights = rig.weights;
    for (const auto [from, to] : fine.midpoints) {
        std::vector<Influence> both(weights[from].begin(), weights[from].end());
        both.insert(both.end(), weights[to].begin(), weights[to].end());
        weights.add(std::move(both));
    }
    return weights;
}

SkinWeights weighNodes(const VoxelBody& matter, const Quadrature& quadrature, const SkinWeights& vertexWeights,
                       int joints, const Progress& progress) {
    constexpr double smoothing = 0.02;  // Beside the pull of a node's vertices, which is at most one.
    constexpr float slight = 0.02F;
    constexpr int mostInfluences = 4;
    const MaterialGrid& grid = matter.grid;
    const int nodes = count(grid.nodes);
    Eigen::VectorXd totals = Eigen::VectorXd::Zero(nodes);
    splat(matter, [&](int /*vertex*/, int node, double share) { totals[node] += share; });
    SparseMatrix matrix =
        assembleLaplacian(grid, quadrature, Eigen::VectorXd::Constant(count(grid.voxels), smoothing / grid.spacing));
    addDiagonal(matrix, totals.cwiseMin(1));
    Multigrid solver(grid, std::move(matrix), std::vector<bool>(nodes));

    constexpr int batch = 3 * laneCount;
    std::vector<std::vector<Influence>> found(nodes);
    std::vector<Influence> heaviest(nodes, {0, -1});
    for (int first = 0; first < joints; first += batch) {
        const int width = std::min(batch, joints - first);
        Matrix right = Matrix::Zero(nodes, roundUpToLanes(width));
        splat(matter, [&](int vertex, int node, double share) {
            for (const auto [joint, weight] : vertexWeights[vertex]) {
                if (joint >= first && joint < first + width)
                    right(node, joint - first) += share * weight / std::max(totals[node], 1.0);
            }
        });
        const Matrix solved = solver.solve(std::move(right), 2e-3, progress);
        for (int node = 0; node < nodes; ++node) {
            for (int column = 0; column < width; ++column) {
                const auto weight = static_cast<float>(solved(node, column));
                if (weight > slight) found[node].push_back({first + column, weight - slight});
                if (weight > heaviest[node].weight) heaviest[node] = {first + column, weight};
            }
        }
    }
    SkinWeights weights;
    for (int node = 0; node < nodes; ++node) {
        if (found[node].empty()) found[node].push_back({heaviest[node].joint, 1});
        weights.add(std::move(found[node]), mostInfluences);
    }
    return weights;
}

}  // namespace supple
