#include "core/model/rigid/dual_blend.hpp"

#include <algorithm>

namespace supple {

class DualBlend::Posed {
public:
    Posed(const DualBlend& blend, const MaterialGrid& grid, const Coefficients& q)
        : blend_(blend), grid_(grid), origin_(q.col(0)) {
        blend.frames()->read(q, motions_.data());
    }

    [[nodiscard]] Vec3 node(int node) const {
        DualQuaternion sum = DualQuaternion::zero();
        const SparseMatrix& weights = blend_.weights();
        const Vec3 pivot = blend_.pivotAt(node);
        Vec3 position = origin_;
        for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry) {
            const int frame = weights.indices[entry];
            sum.add(weights.values[entry], motions_[frame]);
            if (blend_.rod_) position += weights.values[entry] * (motions_[frame].real * (blend_.pivot(frame) - pivot));
        }
        return position + sum.apply(grid_.nodePosition(node) - blend_.frames()->origin(0));
    }

    [[nodiscard]] Corners corners(int voxel) const {
        Corners result;
        for (int corner = 0; corner < 8; ++corner) result.col(corner) = node(grid_.voxels[voxel].nodes[corner]);
        return result;
    }

private:
    const DualBlend& blend_;
    const MaterialGrid& grid_;
    Vec3 origin_;
    std::array<DualQuaternion, Spinors::mostFrames> motions_;
};

Vec3 DualBlend::pivotAt(int node) const {
    Vec3 sum = Vec3::Zero();
    for (int entry = weights_.starts[node]; rod_ && entry < weights_.starts[node + 1]; ++entry)
        sum += weights_.values[entry] * pivot(weights_.indices[entry]);
    return sum;
}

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
        const auto rotation = [&](int entry) { return Mat3(q.middleCols<3>(4 * weights_.indices[entry] + 1)); };
        const auto rodArm = [&](int entry) { return Vec3(pivot(weights_.indices[entry]) - pivotAt(node)); };
        Vec3 blended = positions.col(corner);
        for (int entry = weights_.starts[node]; entry < weights_.starts[node + 1]; ++entry)
            blended -= weights_.values[entry] * (rotation(entry) * rodArm(entry));
        for (int entry = weights_.starts[node]; entry < weights_.starts[node + 1]; ++entry) {
            const int first = 4 * weights_.indices[entry];
            const double share = shares[corner] * weights_.values[entry];
            row[first] += share;
            Vec3::Map(row + first + 1) +=
                share * (rotation(entry).transpose() * (blended - q.col(first)) + rodArm(entry));
        }
    }
}

}  // namespace supple
