#pragma once

#include <vector>

#include "core/voxel/grid.hpp"

namespace supple {

constexpr int pointsPerVoxel = 8;

/// A scalar field in a voxel has a value at each corner, and along each axis one incompatible mode (Taylor, Beresford
/// and Wilson 1976): a gradient that varies linearly with zero mean. Without them, thin parts lock in bending.
constexpr int shapesPerVoxel = 11;

using ShapeGradients = Eigen::Matrix<double, 3, shapesPerVoxel, Eigen::RowMajor>;

/// Eight points of equal weight with the volume, centroid and second moments of a voxel's material. In a full voxel
/// they are Gauss's points.
struct VoxelRule {
    Vec3 centroid = Vec3::Constant(0.5);  ///< In the voxel's own coordinates.
    Mat3 spread = Mat3::Identity();       ///< The square root of the covariance, likewise.
    Vec3 size = Vec3::Ones();             ///< m
    double volume = 0;                    ///< m³

    [[nodiscard]] Vec3 point(int index) const {
        return centroid + spread * (2 * cornerOffset(index) - Vec3i::Ones()).cast<double>();
    }
    /// By rest position, at a point in the voxel's own coordinates.
    [[nodiscard]] ShapeGradients gradients(const Vec3& local) const;
};

/// One rule for each voxel.
using Quadrature = std::vector<VoxelRule>;

Quadrature makeQuadrature(const MaterialGrid& grid);

/// The gradients of the eight trilinear functions of a voxel of that size.
Eigen::Matrix<double, 3, 8> cornerGradients(const Vec3& local, const Vec3& size);

/// The volume that each node stands for, in m³, or with `weighByDensity` its mass in kg.
Eigen::VectorXd lumpToNodes(const MaterialGrid& grid, const Quadrature& quadrature, bool weighByDensity);

/// The surface that each node stands for, as an outward vector in m². It is zero inside the material.
std::vector<Vec3> nodeAreas(const MaterialGrid& grid, const Quadrature& quadrature);

}  // namespace supple
