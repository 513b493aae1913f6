#include "core/weights/smooth_weights.hpp"

#include "core/fem/assembly.hpp"
#include "core/fem/multigrid.hpp"
#include "core/numerics/lanes.hpp"
#include "core/weights/weight_table.hpp"

namespace supple {
namespace {

/// r² times each voxel's modulus over the harmonic mean, which a speck of very soft material cannot sway.
Eigen::VectorXd diffusivities(const MaterialGrid& grid, const Quadrature& quadrature, double radius) {
    constexpr double largestContrast = 1e6;
    Eigen::VectorXd moduli(count(grid.voxels));
    double volume = 0;
    double compliance = 0;
    for (int index = 0; index < count(grid.voxels); ++index) {
        moduli[index] = grid.voxels[index].material.young;
        volume += quadrature[index].volume;
        compliance += quadrature[index].volume / moduli[index];
    }
    return radius * radius * (moduli * compliance / volume).cwiseMin(largestContrast);
}

/// For each node, the column of the anchor that it is in, or -1.
std::vector<int> anchorColumns(const Anchors& anchors) {
    std::vector<int> owners(anchors.anchored.size(), -1);
    for (int patch = 0; patch < count(anchors.patches); ++patch) {
        for (const int node : anchors.patches[patch].nodes) owners[node] = patch;
    }
    return owners;
}

/// Solves matrix w = volumes χ for each frame's cell χ, where a node with an owner has the weight of that column alone.
WeightTable diffuse(const MaterialGrid& grid, SparseMatrix matrix, const Eigen::VectorXd& volumes,
                    const std::vector<int>& owners, int patches, const FrameLayout& layout, double tolerance,
                    const Progress& progress) {
    const int nodes = count(grid.nodes);
    std::vector<bool> held(nodes);
    for (int node = 0; node < nodes; ++node) held[node] = owners[node] >= 0;
    addDiagonal(matrix, volumes);
    Multigrid solver(grid, std::move(matrix), held);

    const int columns = patches + count(layout.frames);
    constexpr int batch = 2 * laneCount;
    WeightTable weights(nodes, columns);
    for (int first = 0; first < columns; first += batch) {
        const int width = std::min(batch, columns - first);
        const auto inBatch = [&](int column) { return column >= first && column < first + width; };
        Matrix given = Matrix::Zero(nodes, roundUpToLanes(width));
        for (int node = 0; node < nodes; ++node) {
            if (inBatch(owners[node])) given(node, owners[node] - first) = 1;
        }
        Matrix right;
        solver.apply(-given, right);
        for (int node = 0; node < nodes; ++node) {
            const int column = patches + layout.cells[node];
            if (layout.cells[node] >= 0 && inBatch(column)) right(node, column - first) += volumes[node];
        }
        weights.middleCols(first, width) =
            (given + solver.solve(std::move(right), tolerance, progress)).leftCols(width).cast<float>();
    }
    return weights;
}

}  // namespace

SparseMatrix smoothWeights(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                           const FrameLayout& layout, const Progress& progress) {
    // Few frames need wide, smooth weights. Many overlap anyway, and narrower weights keep their matrices sparse.
    const double crowding = std::max(1.0, std::cbrt(count(layout.frames) / 10.0));
    SparseMatrix matrix =
        assembleLaplacian(grid, quadrature, diffusivities(grid, quadrature, layout.cellRadius / crowding));
    return fadedWeights(diffuse(grid, std::move(matrix), lumpToNodes(grid, quadrature, false), anchorColumns(anchors),
                                count(anchors.patches), layout, 1e-3, progress),
                        0.02 * crowding);
}

SparseMatrix harmonicWeights(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                             const FrameLayout& layout, const Progress& progress) {
    const int patches = count(anchors.patches);
    const double ball = std::max(1.5 * grid.spacing, 0.3 * layout.cellRadius);
    std::vector<int> owners = anchorColumns(anchors);
    for (int node = 0; node < count(owners); ++node) {
        const int frame = layout.cells[node];
        if (owners[node] < 0 && frame >= 0 &&
            (grid.nodePosition(node) - grid.restPosition(layout.frames[frame])).norm() <= ball)
            owners[node] = patches + frame;
    }
    // So long a reach is no limit at all, but keeps the matrix definite.
    const double reach = 1e4 * layout.cellRadius;
    SparseMatrix matrix =
        assembleLaplacian(grid, quadrature, Eigen::VectorXd::Constant(count(grid.voxels), reach * reach));
    return fadedWeights(
        diffuse(grid, std::move(matrix), lumpToNodes(grid, quadrature, false), owners, patches, layout, 1e-5, progress),
        0.005);
}

}  // namespace supple
