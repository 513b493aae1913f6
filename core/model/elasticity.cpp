#include "core/model/elasticity.hpp"

namespace supple {

PointElasticity::PointElasticity(const std::vector<PointBlock>& blocks, int functions, Contraction contraction)
    : blocks_(blocks),
      contraction_(std::move(contraction)),
      functions_(functions),
      references_(blocks.size()),
      laneSums_(std::size_t{3} * functions),
      scratch_(laneSums_) {}

void PointElasticity::deformation(int block, const Coefficients& position, TensorBlock& f) const {
    blocks_[block].deformation(position.data(), functions_, f);
    contraction_.apply(block, f);
}

void PointElasticity::setReference(const Response& response, const Coefficients& position, const Coefficients& earlier,
                                   double extrapolation) {
    TensorBlock f;
    TensorBlock before;
    for (int block = 0; block < count(blocks_); ++block) {
        deformation(block, position, f);
        response.strain(f, references_[block]);
        if (extrapolation == 0) continue;
        deformation(block, earlier, f);
        response.strain(f, before);
        extrapolate(references_[block], before, extrapolation);
    }
}

double PointElasticity::evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) {
    double energy = 0;
    TensorBlock f;
    TensorBlock stress;
    for (int index = 0; index < count(blocks_); ++index) {
        const PointBlock& block = blocks_[index];
        deformation(index, position, f);
        energy += response.stress(block.moduli, f, references_[index], stress);
        contraction_.apply(index, stress);
        if (gradient != nullptr) block.addForces(stress, laneSums_.data(), functions_);
    }
    if (gradient != nullptr) drainLanes(laneSums_.data(), gradient->data(), count(laneSums_));
    return energy;
}

void PointElasticity::addHessian(const Response& response, const Coefficients& position, Curvature curvature,
                                 TileMatrix& matrix) {
    TensorBlock f;
    TangentBlock tangent;
    for (int index = 0; index < count(blocks_); ++index) {
        const PointBlock& block = blocks_[index];
        deformation(index, position, f);
        response.tangent(block.moduli, f, references_[index], curvature, tangent);
        contraction_.pullBack(index, tangent);
        block.addStiffness(tangent, matrix, scratch_.data());
    }
}

Elasticity::Cost PointElasticity::cost() const {
    constexpr double tileProduct = tileSize * tileSize * tileSize;
    Cost cost;
    for (const PointBlock& block : blocks_) {
        const double tiles = 1 + count(block.functions) / static_cast<double>(laneCount);
        cost.hessian += tileProduct * (2 + tiles * (tiles + 1) / 2);
        cost.gradient += 18 * laneCount * count(block.functions) + 500;
    }
    return cost;
}

void extrapolate(TensorBlock& strain, const TensorBlock& earlier, double factor) {
    for (int entry = 0; entry < 9; ++entry) {
        for (int lane = 0; lane < laneCount; ++lane)
            strain[entry][lane] += factor * (strain[entry][lane] - earlier[entry][lane]);
    }
}

void addBlock(TileMatrix& matrix, int rowFunction, int columnFunction, const Mat3& block) {
    double* first = matrix.entry(tileRow(rowFunction, 0), tileRow(columnFunction, 0));
    if (first == nullptr) return;
    for (int row = 0; row < 3; ++row) {
        for (int column = 0; column < 3; ++column) first[laneCount * (row * tileSize + column)] += block(row, column);
    }
}

}  // namespace supple
