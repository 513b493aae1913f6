#pragma once

#include "core/simulation/snapshot.hpp"

// What a snapshot says of the forces in and on its bodies. All of it is in Pa.
namespace supple {

/// The deformation gradient in the middle of a voxel. `nodes` are the body's `nodePositions`.
Mat3 voxelGradient(const BodySnapshot& body, const std::vector<Vec3>& nodes, int voxel);

/// Without damping. It is zero in rigid material, where it is not known.
Mat3 cauchyStress(const BodySettings& settings, const Voxel& voxel, const Mat3& gradient);
/// For each voxel, what its deformation gradient must be multiplied by to give the part that stresses it.
std::vector<Mat3> muscleUndoings(const Snapshot& snapshot, int body);
double vonMises(const Mat3& stress);

/// For each node of a body's grid: the mean over the material around it.
Eigen::VectorXf vonMisesAtNodes(const Snapshot& snapshot, int body);
/// For each node near the surface: the normal contact force on each unit of rest area, smoothed over the spacing of
/// contacts.
Eigen::VectorXf contactPressureAtNodes(const Snapshot& snapshot, int body);

}  // namespace supple
