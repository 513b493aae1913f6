#include "core/model/mechanics.hpp"

namespace supple {

void Mechanics::applyMass(const Coefficients& fields, Coefficients& result) const {
    if (exact.mass.size() > 0) {
        multiply(result, fields, exact.mass);
        return;
    }
    for (int row = 0; row < sparseMass.rows(); ++row) {
        Vec3 sum = Vec3::Zero();
        for (int entry = sparseMass.starts[row]; entry < sparseMass.starts[row + 1]; ++entry)
            sum += sparseMass.values[entry] * fields.col(sparseMass.indices[entry]);
        result.col(row) = sum;
    }
}

void Mechanics::writeMass(double scale, TileMatrix& matrix) const {
    matrix.setZero();
    for (int row = 0; row < sparseMass.rows(); ++row) {
        for (int entry = sparseMass.starts[row]; entry < sparseMass.starts[row + 1]; ++entry)
            addBlock(matrix, row, sparseMass.indices[entry], scale * sparseMass.values[entry] * Mat3::Identity());
    }
    if (exact.mass.size() == 0) return;
    for (const auto& [row, column] : tilePattern) {
        if (row > column) continue;
        Eigen::Map<Eigen::Matrix<double, tileSize, tileSize, Eigen::RowMajor>> tile(matrix.tile(row, column)->data());
        for (int first = 0; first < tileSize; first += laneCount) {
            tile.block<laneCount, laneCount>(first, first) =
                scale * exact.mass.block<laneCount, laneCount>(row * laneCount, column * laneCount);
        }
    }
}

std::unique_ptr<Elasticity> Mechanics::makeElasticity() const {
    if (ownElasticity) return ownElasticity(*this);
    return std::make_unique<PointElasticity>(blocks, count(freedom), Contraction(*this));
}

}  // namespace supple
