#include "core/cubature/rule.hpp"

#include "core/base/parallel.hpp"
#include "core/fem/spatial_order.hpp"

namespace supple {

CubatureRule voxelRule(const Quadrature& quadrature, const std::vector<int>& voxels) {
    CubatureRule rule;
    for (const int voxel : voxels) {
        for (int point = 0; point < pointsPerVoxel; ++point) {
            rule.points.push_back({voxel, quadrature[voxel].point(point)});
            rule.volumes.push_back(quadrature[voxel].volume / pointsPerVoxel);
        }
    }
    return rule;
}

void setModuli(ModuliBlock& moduli, int lane, const Material& material, double volume) {
    moduli.volume[lane] = volume;
    moduli.mu[lane] = volume * material.mu();
    moduli.lambda[lane] = volume * material.lambda();
}

std::vector<PointBlock> makePointBlocks(const MaterialGrid& grid, const Quadrature& quadrature, const Basis& basis,
                                        const CubatureRule& rule) {
    return makePointBlocks(
        grid, rule, [&](const std::vector<GridPoint>& points) { return basis.gradients(grid, quadrature, points); });
}

std::vector<PointBlock> makePointBlocks(const MaterialGrid& grid, const CubatureRule& rule,
                                        const std::function<Matrix(const std::vector<GridPoint>&)>& gradientsAt) {
    std::vector<Vec3> positions(rule.points.size());
    for (int index = 0; index < count(positions); ++index) positions[index] = grid.restPosition(rule.points[index]);
    const std::vector<int> order = spatialOrder(positions, laneCount);

    std::vector<PointBlock> blocks(roundUpToLanes(count(order)) / laneCount);
    parallelFor(count(blocks), [&](int index) {
        PointBlock& block = blocks[index];
        std::vector<GridPoint> points;
        for (int lane = 0; lane < laneCount; ++lane) {
            // Spare lanes repeat the last point, with no volume.
            const int place = index * laneCount + lane;
            const int point = order[std::min(place, count(order) - 1)];
            const double volume = place < count(order) ? rule.volumes[point] : 0;
            points.push_back(rule.points[point]);
            block.voxels[lane] = points.back().voxel;
            setModuli(block.moduli, lane, grid.voxels[points.back().voxel].material, volume);
        }
        const Matrix gradients = gradientsAt(points);
        for (int function = 0; function < gradients.cols(); ++function) {
            if (gradients.col(function).isZero(0)) continue;
            block.functions.push_back(function);
            for (int axis = 0; axis < 3; ++axis) {
                Lanes& lanes = block.gradients.emplace_back();
                for (int lane = 0; lane < laneCount; ++lane) lanes[lane] = gradients(3 * lane + axis, function);
            }
        }
    });
    return blocks;
}

}  // namespace supple
