#include "core/model/rigid/dual_blend.hpp"

#include <algorithm>

namespace supple {

class DualBlend::Posed {
public:
    Posed(const DualBlend& blend, const MaterialGrid& grid, const Coefficients& q)
        : blend_(blend), grid_(grid), origin_(q.col(0)) {
        blend.frames()->read(q, motions_.data());
        blend.startFromPivots(motions_.data());
    }

    [[nodiscard]] Vec3 node(int node) const {
        DualQuaternion sum = DualQuaternion::zero();
        Vec3 offset = grid_.nodePosition(node) - blend_.frames()->origin(0);
        const SparseMatrix& weights = blend_.weights();
        for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry) {
            sum.add(weights.values[entry], motions_[weights.indices[entry]]);
            offset -= weights.values[entry] * blend_.pivot(weights.indices[entry]);
        }
        return origin_ + sum.apply(offset);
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

void DualBlend::startFromPivots(DualQuaternion* motions) const {
    for (int frame = 0; frame < frames_->size() && rod_; ++frame)
        motions[frame] = motions[frame] * DualQuaternion::motion(Eigen::Quaterniond::Identity(), pivot(frame));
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
        Vec3 blended = Vec3::Zero();
        for (int entry = weights_.starts[node]; entry < weights_.starts[node + 1]; ++entry)
            blended += weights_.values[entry] * q.col(4 * weights_.indices[entry]);
        for (int entry = weights_.starts[node]; entry < weights_.starts[node + 1]; ++entry) {
            const int first = 4 * weights_.indices[entry];
            const double share = shares[corner] * weights_.values[entry];
            const Vec3 centre = rod_ ? Vec3((q.col(first) + blended) / 2) : Vec3(q.col(first));
            row[first] += share;
            Vec3::Map(row + first + 1) +=
                share * (Mat3(q.middleCols<3>(first + 1)).transpose() * (positions.col(corner) - centre));
        }
    }
}

}  // namespace supple
