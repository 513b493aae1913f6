#pragma once

#include "core/fem/integrate.hpp"

namespace supple {

/// The poses whose elastic forces a fitted rule should reproduce, and how their errors are measured. Rows run over the
/// functions, and within each over x, y and z.
struct Training {
    /// Small displacements, scaled by how much they matter: the lowest modes and the responses to the loads, which
    /// decide accuracy, and then random ones, which keep every other direction from turning soft.
    Matrix poses;
    int randomPoses = 0;
    /// Virtual displacements of unit energy that span all directions, so that a force's error counts as much as the
    /// displacement that it causes; then the important poses again, to stress their work on each other.
    Matrix tests;
    Matrix work;  ///< testsᵀ K poses, exactly.
};

/// `restraint` is a stiffness that keeps the poses to the model's real freedoms, and `held` marks rows that are not
/// free at all. `loads` has a column for each force that the model should bear accurately.
Training makeTraining(const RestMatrices& exact, const Matrix& restraint, const std::vector<bool>& held,
                      const Matrix& loads);

/// Replaces forces, in a multiple of eight columns, by the displacements that they cause while the `held` rows stay at
/// zero.
void solveHeld(const Matrix& stiffness, const std::vector<bool>& held, Matrix& forces);

}  // namespace supple
