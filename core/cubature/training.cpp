#include "core/cubature/training.hpp"

#include "core/base/error.hpp"
#include "core/cubature/limits.hpp"
#include "core/numerics/decompose.hpp"
#include "core/numerics/tile_matrix.hpp"

namespace supple {
namespace {

TileMatrix factorised(const Matrix& matrix, const std::vector<bool>& held) {
    const int size = static_cast<int>(matrix.rows());
    TileMatrix factor = TileMatrix::full(size / tileSize);
    for (const double regularisation : cubature_limits::regularisations) {
        for (int row = 0; row < size; ++row) {
            for (int column = row / tileSize * tileSize; column < size; ++column) {
                *factor.entry(row, column) = held[row] || held[column] ? 0 : matrix(row, column);
            }
            *factor.entry(row, row) = held[row] ? 1 : matrix(row, row) * (1 + regularisation);
        }
        if (factor.factorise()) return factor;
    }
    throw InputError("the frames do not give independent motions; use fewer of them or a higher resolution");
}

void clearRows(Matrix& matrix, const std::vector<bool>& held) {
    for (int row = 0; row < matrix.rows(); ++row) {
        if (held[row]) matrix.row(row).setZero();
    }
}

Matrix timesMass(const Matrix& mass, const Matrix& fields) {
    Matrix result = product(mass, withColumns(fields, 3 * fields.cols()));
    result.resize(fields.rows(), fields.cols());
    return result;
}

/// Of unit energy, or zero for a motion that is all but rigid.
void normalise(Matrix& poses, const Matrix& stiffness, const Matrix& restraint) {
    const Eigen::ArrayXXd energies = columnDots(poses, product(stiffness, poses));
    const Eigen::ArrayXXd restrained = columnDots(poses, product(restraint, poses));
    poses.array().rowwise() *= (energies > restrained).select(energies.rsqrt(), 0).row(0);
}

/// By subspace iteration. The first has unit energy, and the others less as their frequencies rise.
Matrix lowestModes(const TileMatrix& factor, const RestMatrices& exact, const Matrix& restraint,
                   const std::vector<bool>& held) {
    constexpr int wanted = cubature_limits::modePoses;
    constexpr int width = wanted + laneCount;
    const Matrix stiffness = exact.stiffness + restraint;
    Matrix modes = randomMatrix(static_cast<int>(stiffness.rows()), width, 2);
    factor.solveUpper(modes.data(), width);
    Eigen::VectorXd values = Eigen::VectorXd::Zero(width);
    for (int iteration = 0; iteration < cubature_limits::modeIterations; ++iteration) {
        if (iteration > 0) {
            modes = timesMass(exact.mass, modes);
            factor.solve(modes.data(), width);
        }
        clearRows(modes, held);
        // Largest first: the inverse problem is the one whose metric stays well conditioned.
        const Eigenpairs ritz = generalisedEigenpairs(-product(modes.transpose(), timesMass(exact.mass, modes)),
                                                      product(modes.transpose(), product(stiffness, modes)));
        const Eigen::Index found = ritz.values.size();
        modes.leftCols(found) = product(modes, ritz.vectors);
        modes.rightCols(width - found).setZero();
        values.head(found) = -ritz.values;
    }
    Matrix lowest = modes.leftCols(wanted);
    normalise(lowest, exact.stiffness, restraint);
    double first = 0;
    for (int mode = 0; mode < wanted; ++mode) {
        if (lowest.col(mode).isZero(0) || values[mode] <= 0) continue;
        if (first == 0) first = values[mode];
        lowest.col(mode) *= std::pow(values[mode] / first, cubature_limits::modeDecay);
    }
    return lowest;
}

}  // namespace

void solveHeld(const Matrix& stiffness, const std::vector<bool>& held, Matrix& forces) {
    factorised(stiffness, held).solve(forces.data(), static_cast<int>(forces.cols()));
    clearRows(forces, held);
}

Training makeTraining(const RestMatrices& exact, const Matrix& restraint, const std::vector<bool>& held,
                      const Matrix& loads) {
    const int size = static_cast<int>(exact.stiffness.rows());
    const TileMatrix factor = factorised(exact.stiffness + restraint, held);

    Matrix whitening = Matrix::Identity(size, size);
    factor.solveUpper(whitening.data(), size);
    clearRows(whitening, held);

    Matrix responses = Matrix::Zero(size, roundUpToLanes(static_cast<int>(loads.cols())));
    responses.leftCols(loads.cols()) = loads;
    factor.solve(responses.data(), static_cast<int>(responses.cols()));
    clearRows(responses, held);
    normalise(responses, exact.stiffness, restraint);

    const Matrix modes = lowestModes(factor, exact, restraint, held);
    const Eigen::Index important = modes.cols() + responses.cols();
    Training training{Matrix(size, important + cubature_limits::randomPoses), cubature_limits::randomPoses,
                      Matrix(size, size + important)};
    training.poses << modes, cubature_limits::loadWeight * responses,
        cubature_limits::randomWeight * std::sqrt(3.0 / size) *
            product(whitening, randomMatrix(size, cubature_limits::randomPoses, 3));
    training.tests << whitening, cubature_limits::mutualWeight * training.poses.leftCols(important);
    training.work = product(training.tests.transpose(), product(exact.stiffness, training.poses));
    return training;
}

}  // namespace supple
