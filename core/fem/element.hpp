#pragma once

#include "core/fem/quadrature.hpp"

namespace supple {

constexpr int cornerUnknowns = 24;
constexpr int innerUnknowns = 9;

/// Rows and columns run over the shapes of a voxel, and within each over x, y and z.
using ElementMatrix = Eigen::Matrix<double, 3 * shapesPerVoxel, 3 * shapesPerVoxel, Eigen::RowMajor>;
using CornerMatrix = Eigen::Matrix<double, cornerUnknowns, cornerUnknowns, Eigen::RowMajor>;

/// An element whose incompatible modes have been eliminated.
struct CondensedElement {
    CornerMatrix stiffness;
    /// The modes' amplitudes of least energy, from the corners' displacements.
    Eigen::Matrix<double, innerUnknowns, cornerUnknowns, Eigen::RowMajor> recovery;
    /// The modes' amplitudes from forces on them, with the corners held.
    Eigen::Matrix<double, innerUnknowns, innerUnknowns, Eigen::RowMajor> compliance;
};

/// The stiffness at rest of a voxel with a Young's modulus of one. `fibre` is as in Voxel.
ElementMatrix unitStiffness(const VoxelRule& rule, double poisson, const Vec3& fibre = Vec3::Zero());

CondensedElement condense(const ElementMatrix& stiffness);

/// The condensed unit stiffness of one voxel after another. A run of like voxels costs no more than one.
class ElementCache {
public:
    const CondensedElement& get(const Voxel& voxel, const VoxelRule& rule);

private:
    std::uint64_t occupancy_ = 0;
    double poisson_ = 0;
    Vec3f fibre_ = Vec3f::Zero();
    Vec3 size_ = Vec3::Zero();
    CondensedElement element_;
};

}  // namespace supple
