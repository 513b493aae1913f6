#include "core/fem/element.hpp"

#include "core/numerics/dense.hpp"

namespace supple {
namespace {

/// Gauss-Jordan elimination, which needs no pivoting on a positive definite matrix.
template <class Square>
void invertInPlace(Square& a) {
    for (int k = 0; k < a.rows(); ++k) {
        const double inversePivot = 1 / a(k, k);
        a(k, k) = 1;
        a.row(k) *= inversePivot;
        for (int i = 0; i < a.rows(); ++i) {
            if (i == k) continue;
            const double factor = a(i, k);
            a(i, k) = 0;
            a.row(i) -= factor * a.row(k);
        }
    }
}

}  // namespace

ElementMatrix unitStiffness(const VoxelRule& rule, double poisson, const Vec3& fibre) {
    constexpr int unknowns = 3 * shapesPerVoxel;
    constexpr int padded = 40;
    Eigen::Matrix<double, pointsPerVoxel, padded, Eigen::RowMajor> gradients;
    gradients.setZero();
    for (int point = 0; point < pointsPerVoxel; ++point) {
        const ShapeGradients shapes = rule.gradients(rule.point(point));
        for (int i = 0; i < unknowns; ++i) gradients(point, i) = shapes(i % 3, i / 3);
    }
    Eigen::Matrix<double, padded, padded, Eigen::RowMajor> moments;
    multiply(moments, gradients.transpose(), gradients);

    const Material material{.young = rule.volume / pointsPerVoxel, .poisson = poisson};
    const double mu = material.mu();
    const double lambda = material.lambda();
    const Mat3 along = material.young * fibre * fibre.transpose();
    const Vec3 direction = fibre.normalized();
    const bool fibrous = !fibre.isZero(0);
    ElementMatrix stiffness;
    for (int row = 0; row < unknowns; row += 3) {
        for (int column = 0; column < unknowns; column += 3) {
            const Mat3 moment = moments.block<3, 3>(row, column);
            stiffness.block<3, 3>(row, column) =
                lambda * moment + mu * (moment.transpose() + moment.trace() * Mat3::Identity());
            if (fibrous) stiffness.block<3, 3>(row, column) += direction.dot(moment * direction) * along;
        }
    }
    return stiffness;
}

CondensedElement condense(const ElementMatrix& stiffness) {
    CondensedElement element;
    element.compliance = stiffness.bottomRightCorner<innerUnknowns, innerUnknowns>();
    invertInPlace(element.compliance);
    const auto coupling = stiffness.bottomLeftCorner<innerUnknowns, cornerUnknowns>();
    element.recovery.setZero();
    multiplyAdd(element.recovery, element.compliance, coupling, -1);
    element.stiffness = stiffness.topLeftCorner<cornerUnknowns, cornerUnknowns>();
    multiplyAdd(element.stiffness, coupling.transpose(), element.recovery);
    return element;
}

const CondensedElement& ElementCache::get(const Voxel& voxel, const VoxelRule& rule) {
    if (voxel.occupancy != occupancy_ || voxel.material.poisson != poisson_ || voxel.fibre != fibre_ ||
        !rule.size.isApprox(size_, 1e-12)) {
        occupancy_ = voxel.occupancy;
        poisson_ = voxel.material.poisson;
        fibre_ = voxel.fibre;
        size_ = rule.size;
        element_ = condense(unitStiffness(rule, poisson_, fibre_.cast<double>()));
    }
    return element_;
}

}  // namespace supple
