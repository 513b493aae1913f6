#include "core/fem/quadrature.hpp"

#include "core/base/parallel.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

VoxelRule ruleOf(std::uint64_t occupancy) {
    constexpr double side = 1.0 / subcellsPerSide;
    Vec3 first = Vec3::Zero();
    Mat3 second = Mat3::Zero();
    for (std::uint64_t left = occupancy; left != 0; left &= left - 1) {
        const int bit = std::countr_zero(left);
        const Vec3 centre = (Vec3i(bit & 3, (bit >> 2) & 3, bit >> 4).cast<double>().array() + 0.5) * side;
        first += centre;
        second += centre * centre.transpose();
    }
    const double subcells = std::popcount(occupancy);
    const Vec3 centroid = first / subcells;
    return {centroid,
            squareRoot(second / subcells - centroid * centroid.transpose() + side * side / 12 * Mat3::Identity())};
}

}  // namespace

Eigen::Matrix<double, 3, 8> cornerGradients(const Vec3& local, const Vec3& size) {
    Eigen::Matrix<double, 3, 8> result;
    const Vec3 inverseSize = size.cwiseInverse();
    for (int corner = 0; corner < 8; ++corner) {
        const Vec3 high = cornerOffset(corner).cast<double>();
        const Vec3 sign = 2 * high - Vec3::Ones();
        const Vec3 value = Vec3::Ones() - high + sign.cwiseProduct(local);
        result.col(corner) = Vec3(value.y() * value.z(), value.x() * value.z(), value.x() * value.y())
                                 .cwiseProduct(sign)
                                 .cwiseProduct(inverseSize);
    }
    return result;
}

ShapeGradients VoxelRule::gradients(const Vec3& local) const {
    ShapeGradients result;
    result.leftCols<8>() = cornerGradients(local, size);
    result.rightCols<3>() = (local - centroid).asDiagonal();
    return result;
}

Quadrature makeQuadrature(const MaterialGrid& grid) {
    const VoxelRule full = ruleOf(~std::uint64_t{0});
    Quadrature rules(grid.voxels.size());
    parallelParts(count(rules), [&](int, int begin, int end) {
        for (int index = begin; index < end; ++index) {
            const Voxel& voxel = grid.voxels[index];
            rules[index] = ~voxel.occupancy == 0 ? full : ruleOf(voxel.occupancy);
            rules[index].size = grid.size(voxel);
            rules[index].volume = grid.volume(voxel);
        }
    });
    return rules;
}

Eigen::VectorXd lumpToNodes(const MaterialGrid& grid, const Quadrature& quadrature, bool weighByDensity) {
    Eigen::VectorXd lumps = Eigen::VectorXd::Zero(count(grid.nodes));
    for (int index = 0; index < count(grid.voxels); ++index) {
        const Voxel& voxel = grid.voxels[index];
        const double amount = quadrature[index].volume * (weighByDensity ? voxel.material.density : 1);
        const auto weights = GridPoint{index, quadrature[index].centroid}.weights();
        for (int corner = 0; corner < 8; ++corner) lumps[voxel.nodes[corner]] += amount * weights[corner];
    }
    return lumps;
}

// By the divergence theorem, that is the integral of the gradient of the node's function.
std::vector<Vec3> nodeAreas(const MaterialGrid& grid, const Quadrature& quadrature) {
    std::vector<Vec3> areas(grid.nodes.size(), Vec3::Zero());
    for (int index = 0; index < count(grid.voxels); ++index) {
        const VoxelRule& rule = quadrature[index];
        const Eigen::Matrix<double, 3, 8> gradients = cornerGradients(rule.centroid, rule.size);
        for (int corner = 0; corner < 8; ++corner)
            areas[grid.voxels[index].nodes[corner]] += rule.volume * gradients.col(corner);
    }
    return areas;
}

}  // namespace supple
