#include "core/weights/distance_weights.hpp"

#include <algorithm>
#include <limits>

#include "core/base/parallel.hpp"
#include "core/weights/eikonal.hpp"
#include "core/weights/weight_table.hpp"

namespace supple {
namespace {

/// A column for each anchor and then for each frame.
Eigen::MatrixXd distancesFromFrames(const Eikonal& eikonal, int nodes, const Anchors& anchors,
                                    const FrameLayout& layout) {
    const int patches = count(anchors.patches);
    Eigen::MatrixXd distances(nodes, patches + count(layout.frames));
    parallelFor(static_cast<int>(distances.cols()), [&](int column) {
        distances.col(column) = column < patches ? eikonal.fromNodes(anchors.patches[column].nodes)
                                                 : eikonal.fromPoint(layout.frames[column - patches]);
    });
    return distances;
}

SparseMatrix exactOnAnchors(WeightTable weights, const Anchors& anchors, double threshold) {
    for (int patch = 0; patch < count(anchors.patches); ++patch) {
        for (const int node : anchors.patches[patch].nodes) {
            weights.row(node).setZero();
            weights(node, patch) = 1;
        }
    }
    return fadedWeights(weights, threshold);
}

/// From 0 on one surface to 1 on another, given the distances to both.
double progressBetween(double fromLow, double fromHigh) {
    if (std::isinf(fromLow) || std::isinf(fromHigh)) return std::isinf(fromHigh) ? 0 : 1;
    return fromLow > 0 ? fromLow / (fromLow + fromHigh) : 0;
}

/// Each subdivision finds the surface halfway between two that it has, and interpolates between distances to them.
Eigen::VectorXd voronoiKernel(const Eikonal& eikonal, const Eigen::VectorXd& own, const Eigen::VectorXd& others) {
    Eigen::VectorXd kernel = others.binaryExpr(own, &progressBetween);
    const Eigen::VectorXd half = eikonal.fromLevel(kernel, 0.5);
    for (int node = 0; node < kernel.size(); ++node) {
        if (std::isinf(half[node])) continue;
        kernel[node] = kernel[node] < 0.5 ? progressBetween(others[node], half[node]) / 2
                                          : (1 + progressBetween(half[node], own[node])) / 2;
    }
    const std::array<Eigen::VectorXd, 2> quarters{eikonal.fromLevel(kernel, 0.25), eikonal.fromLevel(kernel, 0.75)};
    for (int node = 0; node < kernel.size(); ++node) {
        const bool upper = kernel[node] >= 0.5;
        const double quarter = quarters[upper ? 1 : 0][node];
        if (std::isinf(quarter) || std::isinf(half[node])) continue;
        // In quarters from the halfway surface. Past the last surface it is extrapolated, so that what lies beside or
        // behind a frame belongs to that frame alone.
        double steps = 4 * std::abs(kernel[node] - 0.5);
        if (steps < 1) {
            steps = progressBetween(half[node], quarter);
        } else {
            steps = std::max(steps, 1 + quarter / std::max(half[node] - quarter, 1e-300));
        }
        kernel[node] = 0.5 + (upper ? 0.25 : -0.25) * std::min(steps, 2.0);
    }
    return kernel;
}

}  // namespace

SparseMatrix geodesicWeights(const MaterialGrid& grid, const Anchors& anchors, const FrameLayout& layout,
                             const Progress& progress) {
    constexpr double threshold = 0.01;
    const Eigen::MatrixXd distances =
        distancesFromFrames(Eikonal(grid, Eikonal::Metric::Length), count(grid.nodes), anchors, layout);
    progress.check();
    WeightTable weights = ((distances.array() / grid.spacing).square() + 1e-6).inverse().cast<float>();
    for (int node = 0; node < weights.rows(); ++node) weights.row(node) /= weights.row(node).sum() + 1e-30F;
    return exactOnAnchors(std::move(weights), anchors, threshold);
}

SparseMatrix complianceWeights(const MaterialGrid& grid, const Anchors& anchors, const FrameLayout& layout,
                               const Progress& progress) {
    const Eikonal eikonal(grid, Eikonal::Metric::Compliance);
    const Eigen::MatrixXd distances = distancesFromFrames(eikonal, count(grid.nodes), anchors, layout);
    WeightTable weights(distances.rows(), distances.cols());
    parallelFor(static_cast<int>(distances.cols()), [&](int column) {
        if (progress.stop.stop_requested()) return;
        Eigen::VectorXd others = Eigen::VectorXd::Constant(distances.rows(), std::numeric_limits<double>::infinity());
        for (int other = 0; other < distances.cols(); ++other) {
            if (other != column) others = others.cwiseMin(distances.col(other));
        }
        weights.col(column) = voronoiKernel(eikonal, distances.col(column), others).cast<float>();
    });
    progress.check();
    return exactOnAnchors(std::move(weights), anchors, 0);
}

SparseMatrix chainWeights(const MaterialGrid& grid, const Anchors& anchors, const FrameLayout& layout,
                          const std::vector<ChainLink>& links) {
    const int patches = count(anchors.patches);
    WeightTable weights = WeightTable::Zero(count(grid.nodes), patches + count(layout.frames));
    for (int node = 0; node < weights.rows(); ++node) {
        double nearest = std::numeric_limits<double>::infinity();
        for (int link = 0; link < count(links); ++link) {
            const ChainLink& next = links[std::min(link + 1, count(links) - 1)];
            const Vec3 along = next.at - links[link].at;
            const Vec3 offset = grid.nodePosition(node) - links[link].at;
            const double part = std::clamp(offset.dot(along) / (along.squaredNorm() + 1e-300), 0.0, 1.0);
            const double distance = (offset - part * along).norm();
            if (distance >= nearest) continue;
            nearest = distance;
            weights.row(node).setZero();
            weights(node, links[link].column) += static_cast<float>(1 - part);
            weights(node, next.column) += static_cast<float>(part);
        }
    }
    const Eikonal eikonal(grid, Eikonal::Metric::Length);
    for (int patch = 0; patch < patches; ++patch) {
        const std::vector<int>& nodes = anchors.patches[patch].nodes;
        // Only the frames that reach the anchor give way to it, which leaves the others linear.
        Eigen::RowVectorXf reaching = (weights(nodes, Eigen::all).colwise().maxCoeff().array() > 1e-3F).cast<float>();
        reaching[patch] = 0;
        if (reaching.isZero(0)) continue;
        const Eigen::VectorXd distances = eikonal.fromNodes(nodes);
        for (int node = 0; node < weights.rows(); ++node) {
            const auto nearness = static_cast<float>(std::max(0.0, 1 - distances[node] / layout.cellRadius));
            const Eigen::RowVectorXf given = nearness * weights.row(node).cwiseProduct(reaching);
            weights.row(node) -= given;
            weights(node, patch) += given.sum();
        }
    }
    return exactOnAnchors(std::move(weights), anchors, 1e-6);
}

}  // namespace supple
