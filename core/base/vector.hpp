#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

namespace supple {

using Vec3 = Eigen::Vector3d;
using Vec3f = Eigen::Vector3f;
using Vec3i = Eigen::Vector3i;
using Mat3 = Eigen::Matrix3d;
using Bounds = Eigen::AlignedBox3d;
using Pose = Eigen::Isometry3d;

/// The matrix Q of x = Q b(X): one column for each scalar basis function.
using Coefficients = Eigen::Matrix<double, 3, Eigen::Dynamic, Eigen::RowMajor>;

/// The size of a container as an int, the type of every index in the project.
template <class Container>
int count(const Container& container) {
    return static_cast<int>(container.size());
}

}  // namespace supple
