#pragma once

#include <vector>

#include "core/base/vector.hpp"
#include "core/numerics/dense.hpp"

// Eigen's decompositions are slow to compile, so they are instantiated here alone.
namespace supple {

struct Eigenpairs {
    Eigen::VectorXd values;  ///< Ascending.
    Matrix vectors;          ///< One in each column.
};

Eigenpairs symmetricEigenpairs(const Matrix& a);

/// Solves a x = λ b x with xᵀ b x = 1, leaving out the directions in which `b` is nearly singular.
Eigenpairs generalisedEigenpairs(const Matrix& a, const Matrix& b);

/// For a symmetric matrix.
bool positiveDefinite(const Matrix& a);

/// The solution of a x = b, for a symmetric positive semidefinite `a`.
Matrix solveSymmetric(const Matrix& a, const Matrix& b);

/// The vectors of a Gram matrix that stand off from the span of those before them by more than `tolerance` of their
/// squared length.
std::vector<int> independentVectors(const Matrix& gram, double tolerance);

/// The rotation nearest to `a`.
Mat3 nearestRotation(const Mat3& a);

/// The symmetric square root of a positive semidefinite matrix.
Mat3 squareRoot(const Mat3& a);

}  // namespace supple
