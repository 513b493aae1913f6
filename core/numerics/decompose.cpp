#include "core/numerics/decompose.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/SVD>

namespace supple {
namespace {

Eigen::VectorXd unitDiagonalScales(const Matrix& a) {
    return a.diagonal().unaryExpr([](double entry) { return entry > 0 ? 1 / std::sqrt(entry) : 0.0; });
}

}  // namespace

Eigenpairs symmetricEigenpairs(const Matrix& a) {
    if (a.size() == 0) return {};
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(Eigen::MatrixXd((a + a.transpose()) / 2));
    return {solver.eigenvalues(), solver.eigenvectors()};
}

Eigenpairs generalisedEigenpairs(const Matrix& a, const Matrix& b) {
    const Eigen::VectorXd scales = unitDiagonalScales(b);
    const Eigenpairs metric = symmetricEigenpairs(scales.asDiagonal() * b * scales.asDiagonal());
    const Eigen::Index rank = (metric.values.array() > 1e-10).count();
    const Matrix whitening = scales.asDiagonal() * metric.vectors.rightCols(rank) *
                             metric.values.tail(rank).cwiseSqrt().cwiseInverse().asDiagonal();
    Eigenpairs pairs = symmetricEigenpairs(product(whitening.transpose(), product(a, whitening)));
    pairs.vectors = product(whitening, pairs.vectors);
    return pairs;
}

bool positiveDefinite(const Matrix& a) {
    const Eigen::LDLT<Eigen::MatrixXd> factor(a);
    return (factor.vectorD().array() > 0).all();
}

Matrix solveSymmetric(const Matrix& a, const Matrix& b) {
    if (a.size() == 0) return b;
    const Eigen::VectorXd scales = unitDiagonalScales(a);
    Eigen::MatrixXd scaled = scales.asDiagonal() * a * scales.asDiagonal();
    scaled.diagonal().array() += 1e-14;
    Eigen::MatrixXd x = scales.asDiagonal() * b;
    Eigen::LDLT<Eigen::MatrixXd>(scaled).solveInPlace(x);
    return scales.asDiagonal() * x;
}

std::vector<int> independentVectors(const Matrix& gram, double tolerance) {
    std::vector<int> kept;
    Matrix factor = Matrix::Zero(gram.rows(), gram.rows());
    for (int vector = 0; vector < gram.rows(); ++vector) {
        const int rank = count(kept);
        auto row = factor.row(rank);
        for (int k = 0; k < rank; ++k) {
            row[k] = (gram(vector, kept[k]) - row.head(k).dot(factor.row(k).head(k))) / factor(k, k);
        }
        const double remainder = gram(vector, vector) - row.head(rank).squaredNorm();
        if (remainder <= tolerance * gram(vector, vector)) continue;
        row[rank] = std::sqrt(remainder);
        kept.push_back(vector);
    }
    return kept;
}

Mat3 nearestRotation(const Mat3& a) {
    if (!a.allFinite()) return Mat3::Identity();
    const Eigen::JacobiSVD<Mat3> svd(a, Eigen::ComputeFullU | Eigen::ComputeFullV);
    Mat3 u = svd.matrixU();
    if (u.determinant() * svd.matrixV().determinant() < 0) u.col(2) *= -1;
    return u * svd.matrixV().transpose();
}

Mat3 squareRoot(const Mat3& a) {
    Eigen::SelfAdjointEigenSolver<Mat3> solver;
    solver.computeDirect(a);
    return solver.eigenvectors() * solver.eigenvalues().cwiseMax(0).cwiseSqrt().asDiagonal() *
           solver.eigenvectors().transpose();
}

}  // namespace supple
