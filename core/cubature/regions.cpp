#include "core/cubature/regions.hpp"

#include <algorithm>
#include <map>

#include "core/cubature/limits.hpp"
#include "core/cubature/moments.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

struct Region {
    std::vector<int> voxels;
    double error = 0;  ///< The integral of the squared misfit of the weights, in m³.
};

Vec3 centreOf(const MaterialGrid& grid, int voxel) {
    return grid.restPosition({voxel, Vec3::Constant(0.5)});
}

double weightIn(const Voxel& voxel, const Eigen::VectorXf& field) {
    double sum = 0;
    for (const int node : voxel.nodes) sum += field[node];
    return sum / 8;
}

Region measured(const MaterialGrid& grid, const WeightFields& weights, std::vector<int> voxels) {
    const Vec3 origin = centreOf(grid, voxels.front());
    Matrix gram = Matrix::Zero(4, 4);
    Matrix moments = Matrix::Zero(4, count(weights));
    double squares = 0;
    for (const int index : voxels) {
        const Eigen::Vector4d p = ((centreOf(grid, index) - origin) / grid.spacing).homogeneous();
        const double volume = grid.volume(grid.voxels[index]);
        gram += volume * p.lazyProduct(p.transpose());
        for (int frame = 0; frame < count(weights); ++frame) {
            const double weight = weightIn(grid.voxels[index], *weights[frame]);
            moments.col(frame) += volume * weight * p;
            squares += volume * weight * weight;
        }
    }
    gram.diagonal().array() += 1e-9 * gram(3, 3);  // A region may be one voxel thin.
    const double error = squares - solveSymmetric(gram, moments).cwiseProduct(moments).sum();
    const bool divisible = count(voxels) > 1;
    return {std::move(voxels), divisible ? error : 0};
}

/// Removes and returns the upper half along the longest side.
std::vector<int> splitOff(const MaterialGrid& grid, std::vector<int>& voxels) {
    Bounds bounds;
    for (const int voxel : voxels) bounds.extend(centreOf(grid, voxel));
    int axis = 0;
    bounds.sizes().maxCoeff(&axis);
    std::ranges::sort(voxels, {}, [&](int voxel) { return std::pair(grid.voxels[voxel].cell[axis], voxel); });
    std::vector<int> upper(voxels.begin() + count(voxels) / 2, voxels.end());
    voxels.resize(voxels.size() / 2);
    return upper;
}

}  // namespace

std::vector<std::vector<int>> findRegions(const MaterialGrid& grid, const WeightFields& weights,
                                          const std::vector<int>& voxels) {
    std::map<std::vector<int>, std::vector<int>> byFrames;
    double volume = 0;
    for (const int voxel : voxels) {
        std::vector<int> frames;
        std::vector<int> strong;
        for (int frame = 0; frame < count(weights); ++frame) {
            const double weight = weightIn(grid.voxels[voxel], *weights[frame]);
            if (weight > 0) frames.push_back(frame);
            if (weight > cubature_limits::slightWeight) strong.push_back(frame);
        }
        if (count(frames) > 2) frames = strong;
        byFrames[frames].push_back(voxel);
        volume += grid.volume(grid.voxels[voxel]);
    }
    std::vector<Region> regions;
    for (auto& [frames, members] : byFrames) regions.push_back(measured(grid, weights, std::move(members)));
    for (int split = 0; split < cubature_limits::splitsPerFrame * count(weights); ++split) {
        double error = 0;
        for (const Region& region : regions) error += region.error;
        if (error <= cubature_limits::weightMisfit * cubature_limits::weightMisfit * volume) break;
        Region& worst = *std::ranges::max_element(regions, {}, &Region::error);
        std::vector<int> upper = splitOff(grid, worst.voxels);
        worst = measured(grid, weights, std::move(worst.voxels));
        regions.push_back(measured(grid, weights, std::move(upper)));
    }
    std::vector<std::vector<int>> result;
    for (Region& region : regions) result.push_back(std::move(region.voxels));
    return result;
}

CubatureRule regionRule(const MaterialGrid& grid, const Quadrature& quadrature, const WeightFields& weights,
                        const std::vector<int>& voxels) {
    CubatureRule rule;
    for (const std::vector<int>& region : findRegions(grid, weights, voxels))
        addMomentRule(rule, grid, quadrature, region, cubature_limits::regionDegree);
    return rule;
}

}  // namespace supple
