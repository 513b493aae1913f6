#include "core/solver/objective.hpp"

namespace supple {

Objective::Objective(const Model& model)
    : target(model.rest),
      force(Coefficients::Zero(3, model.functions())),
      mechanics_(*model.mechanics),
      referenceStrains_(mechanics_.blocks.size()),
      laneSums_(target.size()),
      scratch_(target.size()),
      offset_(target) {}

void Objective::setReferenceStrain(const Coefficients& position, const Coefficients& earlier, double extrapolation) {
    if (response.viscosity == 0) return;
    const int columns = static_cast<int>(position.cols());
    TensorBlock f;
    TensorBlock before;
    for (int block = 0; block < count(mechanics_.blocks); ++block) {
        TensorBlock& reference = referenceStrains_[block];
        mechanics_.blocks[block].deformation(position.data(), columns, f);
        response.strain(f, reference);
        if (extrapolation == 0) continue;
        mechanics_.blocks[block].deformation(earlier.data(), columns, f);
        response.strain(f, before);
        for (int entry = 0; entry < 9; ++entry) {
            for (int lane = 0; lane < laneCount; ++lane)
                reference[entry][lane] += extrapolation * (reference[entry][lane] - before[entry][lane]);
        }
    }
}

double Objective::evaluate(const Coefficients& position, Coefficients& gradient) {
    offset_ = position - target;
    multiply(gradient, offset_, mechanics_.exact.mass);
    double value = offset_.cwiseProduct(inertia / 2 * gradient - force).sum();
    gradient = inertia * gradient - force;

    const int columns = static_cast<int>(position.cols());
    TensorBlock f;
    TensorBlock stress;
    for (int index = 0; index < count(mechanics_.blocks); ++index) {
        const PointBlock& block = mechanics_.blocks[index];
        block.deformation(position.data(), columns, f);
        value += response.stress(block.moduli, f, referenceStrains_[index], stress);
        block.addForces(stress, laneSums_.data(), columns);
    }
    drainLanes(laneSums_.data(), gradient.data(), count(laneSums_));
    return value;
}

void Objective::hessian(const Coefficients& position, Curvature curvature, TileMatrix& matrix) {
    matrix.setZero();
    for (const auto& [row, column] : mechanics_.tilePattern) {
        if (row > column) continue;
        Eigen::Map<Eigen::Matrix<double, tileSize, tileSize, Eigen::RowMajor>> tile(matrix.tile(row, column)->data());
        for (int first = 0; first < tileSize; first += laneCount) {
            tile.block<laneCount, laneCount>(first, first) =
                inertia * mechanics_.exact.mass.block<laneCount, laneCount>(row * laneCount, column * laneCount);
        }
    }
    TensorBlock f;
    TangentBlock tangent;
    for (int index = 0; index < count(mechanics_.blocks); ++index) {
        const PointBlock& block = mechanics_.blocks[index];
        block.deformation(position.data(), static_cast<int>(position.cols()), f);
        response.tangent(block.moduli, f, referenceStrains_[index], curvature, tangent);
        block.addStiffness(tangent, matrix, scratch_.data());
    }
}

double elasticEnergy(const Model& model, const Response& response, const Coefficients& position) {
    const Response elastic{response.law, response.scale};
    double energy = 0;
    TensorBlock f;
    TensorBlock stress;
    for (const PointBlock& block : model.mechanics->blocks) {
        block.deformation(position.data(), model.functions(), f);
        energy += elastic.stress(block.moduli, f, f, stress);
    }
    return energy;
}

}  // namespace supple
