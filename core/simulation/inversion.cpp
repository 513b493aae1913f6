#include <Eigen/LU>
#include <algorithm>
#include <numeric>

#include "core/simulation/material_points.hpp"
#include "core/simulation/picking.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

constexpr int mostIterations = 20;
constexpr int mostHalvings = 8;
constexpr int mostStarts = 6;
constexpr double relativeTolerance = 1e-6;  // Of the body's size.

/// The voxels whose deformed centres are nearest to `world`, the nearest first.
std::vector<int> nearestVoxels(const Model& model, const Coefficients& position, const Vec3& world) {
    const std::vector<Vec3> nodes = model.nodePositions(position);
    std::vector<double> distances;
    distances.reserve(model.grid().voxels.size());
    for (const Voxel& voxel : model.grid().voxels) {
        Vec3 sum = Vec3::Zero();
        for (const int node : voxel.nodes) sum += nodes[node];
        distances.push_back((sum / 8 - world).squaredNorm());
    }
    std::vector<int> order(distances.size());
    std::iota(order.begin(), order.end(), 0);
    const auto end = order.begin() + std::min(mostStarts, count(order));
    std::ranges::partial_sort(order, end, {}, [&](int voxel) { return std::pair(distances[voxel], voxel); });
    order.erase(end, order.end());
    return order;
}

/// The point `offset` away in rest space. It stays in its voxel if it can, since another may share the cell.
GridPoint shifted(const MaterialGrid& grid, const GridPoint& point, const Vec3& offset) {
    const Vec3 local = point.local + offset.cwiseQuotient(grid.size(grid.voxels[point.voxel]));
    const GridPoint same{.voxel = point.voxel, .local = local};
    return local.minCoeff() >= 0 && local.maxCoeff() <= 1 ? same : locate(grid, grid.restPosition(same));
}

/// Newton's step, or a step down the gradient where the material is crushed flat.
Vec3 stepTowards(const Mat3& gradient, const Vec3& residual) {
    constexpr double flat = 1e-6;
    if (std::abs(gradient.determinant()) > flat) return gradient.inverse() * residual;
    return gradient.transpose() * residual / std::max(gradient.squaredNorm(), flat);
}

Inversion newtonFrom(int voxel, const Model& model, const Coefficients& position, const Vec3& world, double tolerance) {
    const MaterialGrid& grid = model.grid();
    Inversion result{.point = {.voxel = voxel, .local = Vec3::Constant(0.5)}};
    Vec3 residual = world - model.positionAt(position, result.point);
    bool improving = true;
    while (improving && residual.norm() > tolerance && result.iterations < mostIterations) {
        ++result.iterations;
        Vec3 step = stepTowards(model.gradientAt(position, result.point), residual);
        improving = false;
        for (int halving = 0; halving < mostHalvings && !improving; ++halving) {
            const GridPoint trial = shifted(grid, result.point, step);
            const Vec3 trialResidual = world - model.positionAt(position, trial);
            improving = trialResidual.norm() < residual.norm();
            if (improving) {
                result.point = trial;
                residual = trialResidual;
            }
            step /= 2;
        }
    }
    result.rest = grid.restPosition(result.point);
    result.error = residual.norm();
    result.inside = result.error <= tolerance && hasMaterial(grid, result.point);
    return result;
}

}  // namespace

Inversion invertSkinning(const Model& model, const Coefficients& position, const Vec3& world) {
    const double tolerance = relativeTolerance * restSize(model);
    const auto miss = [&](const Inversion& inversion) {
        return inversion.error + (inversion.rest - clampedToVoxel(model.grid(), inversion.point)).norm();
    };
    // Where two limbs have come close, the nearest voxel may belong to the wrong one.
    std::optional<Inversion> best;
    for (const int voxel : nearestVoxels(model, position, world)) {
        Inversion found = newtonFrom(voxel, model, position, world, tolerance);
        if (found.inside) return found;
        if (!best || miss(found) < miss(*best) - tolerance) best = found;
    }
    return best.value_or(Inversion{});
}

}  // namespace supple
