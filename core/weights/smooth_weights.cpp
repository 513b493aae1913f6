#include "core/weights/smooth_weights.hpp"

#include "core/fem/assembly.hpp"
#include "core/fem/multigrid.hpp"
#include "core/numerics/lanes.hpp"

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

/// Takes weights to zero with a continuous slope as they fall to a threshold, and makes them sum to one again.
void appendFaded(SparseMatrix& sparse, Eigen::RowVectorXd weights, double threshold) {
    threshold = std::min(threshold, weights.maxCoeff() / 2);
    weights = weights.unaryExpr([&](double w) { return w > threshold ? (w - threshold) * (w - threshold) / w : 0.0; });
    const double total = weights.sum();
    for (int frame = 0; frame < weights.size(); ++frame) {
        if (weights[frame] > 0) sparse.append(frame, weights[frame] / total);
    }
    sparse.endRow();
}

}  // namespace

SparseMatrix smoothWeights(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                           const FrameLayout& layout, const Progress& progress) {
    // Few frames need wide, smooth weights. Many overlap anyway, and narrower weights keep their matrices sparse.
    const double crowding = std::max(1.0, std::cbrt(count(layout.frames) / 10.0));
    const double radius = layout.cellRadius / crowding;
    const double threshold = 0.02 * crowding;

    const Eigen::VectorXd volumes = lumpToNodes(grid, quadrature, false);
    SparseMatrix matrix = assembleLaplacian(grid, quadrature, diffusivities(grid, quadrature, radius));
    addDiagonal(matrix, volumes);
    Multigrid solver(grid, std::move(matrix), anchors.anchored);

    const int nodes = count(grid.nodes);
    const int patches = count(anchors.patches);
    const int columns = patches + count(layout.frames);
    constexpr int batch = 2 * laneCount;
    Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> weights(nodes, columns);
    for (int first = 0; first < columns; first += batch) {
        const int width = std::min(batch, columns - first);
        Matrix onAnchors = Matrix::Zero(nodes, roundUpToLanes(width));
        for (int patch = first; patch < std::min(patches, first + width); ++patch) {
            for (const int node : anchors.patches[patch].nodes) onAnchors(node, patch - first) = 1;
        }
        Matrix right;
        solver.apply(-onAnchors, right);
        for (int node = 0; node < nodes; ++node) {
            const int column = patches + layout.cells[node] - first;
            if (layout.cells[node] >= 0 && column >= 0 && column < width) right(node, column) += volumes[node];
        }
        weights.middleCols(first, width) =
            (onAnchors + solver.solve(std::move(right), 1e-3, progress)).leftCols(width).cast<float>();
    }

    SparseMatrix sparse;
    for (int node = 0; node < nodes; ++node) appendFaded(sparse, weights.row(node).cast<double>(), threshold);
    return sparse;
}

}  // namespace supple
