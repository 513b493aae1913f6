#include "core/model/rigid/dual_blend.hpp"

#include <algorithm>

namespace supple {

class DualBlend::Posed {
public:
    Posed(const DualBlend& blend, const MaterialGrid& grid, const Coefficients& q)
        : weights_(blend.weights_), grid_(grid), restOrigin_(blend.frames().origin(0)), origin_(q.col(0)) {
        blend.frames().read(q, motions_.data());
    }

    [[nodiscard]] Vec3 node(int node) const {
        DualQuaternion sum = DualQuaternion::zero();
        for (int entry = weights_.starts[node]; entry < weights_.starts[node + 1]; ++entry)
            sum.add(weights_.values[entry], motions_[weights_.indices[entry]]);
        return origin_ + sum.apply(grid_.nodePosition(node) - restOrigin_);
    }

    [[nodiscard]] Corners corners(int voxel) const {
        Corners result;
        for (int corner = 0; corner < 8; ++corner) result.col(corner) = node(grid_.voxels[voxel].nodes[corner]);
        return result;
    }

private:
    const SparseMatrix& weights_;
    const MaterialGrid& grid_;
    Vec3 restOrigin_;
    Vec3 origin_;
    std::array<DualQuaternion, Spinors::mostFrames> motions_;
};

DualBlend::Corners DualBlend::corners(const MaterialGrid& grid, const Coefficients& q, int voxel) const {
    return Posed(*this, grid, q).corners(voxel);
}

std::vector<Vec3> DualBlend::nodePositions(const MaterialGrid& grid, const Coefficients& q) const {
    const Posed posed(*this, grid, q);
    std::vector<Vec3> positions(grid.nodes.size());
    for (int node = 0; node < count(positions); ++node) positions[node] = posed.node(node);
    return positions;
}

void DualBlend::place(const MaterialGrid& grid, const Coefficients& q, std::span<const GridPoint> points,
                      Coefficients& positions) const {
    const Posed posed(*this, grid, q);
    for (int point = 0; point < count(points); ++point) {
        positions.col(point) =
            posed.corners(points[point].voxel) * Eigen::Matrix<double, 8, 1>(points[point].weights().data());
    }
}

void DualBlend::linearise(const MaterialGrid& grid, const Coefficients& q, int voxel,
                          const std::array<double, 8>& shares, double* row) const {
    std::fill_n(row, q.cols(), 0);
    const Corners positions = corners(grid, q, voxel);
    for (int corner = 0; corner < 8; ++corner) {
        const int node = grid.voxels[voxel].nodes[corner];
        for (int entry = weights_.starts[node]; entry < weights_.starts[node + 1]; ++entry) {
            const int first = 4 * weights_.indices[entry];
            const double share = shares[corner] * weights_.values[entry];
            row[first] += share;
            Vec3::Map(row + first + 1) +=
                share * (Mat3(q.middleCols<3>(first + 1)).transpose() * (positions.col(corner) - q.col(first)));
        }
    }
}

}  // namespace supple
