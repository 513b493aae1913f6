#include "core/solver/inverse_hessian.hpp"

#include <algorithm>

#include "core/numerics/vector_kernels.hpp"
#include "core/solver/limits.hpp"

namespace supple {
namespace {

using TileMap = Eigen::Map<Eigen::Matrix<double, tileSize, tileSize, Eigen::RowMajor>>;
using TileSquare = TileMap::PlainMatrix;

/// Counted in multiplications. Iterations stream their operands from cache, so each of theirs counts for more.
double relativeCost(const Elasticity::Cost& elasticity, const TileMatrix& factor) {
    constexpr double streaming = 4;
    const double factorisation = tileSize * tileSize * tileSize * factor.factorisationWork() + elasticity.hessian;
    const double iteration = 2.0 * tileSize * tileSize * factor.storedTiles() + elasticity.gradient;
    return factorisation / (streaming * iteration);
}

/// The projection onto the allowed changes of one tile's functions.
TileSquare projection(const Model& model, const Coefficients& position, int tile) {
    TileSquare result = TileSquare::Identity();
    for (int lane = 0; lane < laneCount; ++lane) {
        const int function = tile * laneCount + lane;
        if (model.mechanics->freedom[function] != Freedom::Rigid) continue;
        // δA ↦ (δA − A δAᵀ A) / 2
        const Mat3 a = position.middleCols<3>(function);
        for (int row = 0; row < 9; ++row) {
            for (int column = 0; column < 9; ++column) {
                result(row / 3 * laneCount + lane + row % 3, column / 3 * laneCount + lane + column % 3) =
                    ((row == column ? 1 : 0) - a(row / 3, column % 3) * a(column / 3, row % 3)) / 2;
            }
        }
        lane += 2;
    }
    return result;
}

}  // namespace

InverseHessian::InverseHessian(const Model& model, const Elasticity::Cost& elasticity)
    : model_(model),
      factor_(model.functions() / laneCount, model.mechanics->tilePattern),
      cost_(relativeCost(elasticity, factor_)),
      pairs_(2 * limits::mostCorrections, factor_.rows()),
      tiled_(static_cast<std::size_t>(factor_.rows()) * mostVectors / laneCount) {}

void InverseHessian::restrictToFreedoms(const Coefficients& position) {
    const std::vector<Freedom>& freedom = model_.mechanics->freedom;
    if (const auto& dependence = model_.mechanics->dependence) dependence->pullBack(position, factor_);
    for (int tile = 0; tile < factor_.size(); ++tile) {
        if (std::count(&freedom[tile * laneCount], &freedom[tile * laneCount] + laneCount, Freedom::Rigid) == 0)
            continue;
        const TileSquare allowed = projection(model_, position, tile);
        const double stiffest = TileMap(factor_.tile(tile, tile)->data()).diagonal().maxCoeff();
        for (int other = 0; other < factor_.size(); ++other) {
            if (Tile* right = factor_.tile(tile, other))
                multiply(TileMap(right->data()), allowed, TileSquare(TileMap(right->data())));
            if (Tile* above = factor_.tile(other, tile))
                multiply(TileMap(above->data()), TileSquare(TileMap(above->data())), allowed);
        }
        TileMap(factor_.tile(tile, tile)->data()) += stiffest * (TileSquare::Identity() - allowed);
    }
    for (int function = 0; function < count(freedom); ++function) {
        if (freedom[function] != Freedom::Held && freedom[function] != Freedom::Dependent) continue;
        const int tile = function / laneCount;
        for (int row = function % laneCount; row < tileSize; row += laneCount) {
            for (int other = 0; other < factor_.size(); ++other) {
                if (Tile* right = factor_.tile(tile, other)) TileMap(right->data()).row(row).setZero();
                if (Tile* above = factor_.tile(other, tile)) TileMap(above->data()).col(row).setZero();
            }
            TileMap(factor_.tile(tile, tile)->data())(row, row) = 1;
        }
    }
}

bool InverseHessian::factorise(Objective& objective, const Coefficients& position, Curvature curvature) {
    corrections_ = 0;
    for (const double regularisation : limits::regularisations) {
        objective.hessian(position, curvature, factor_);
        restrictToFreedoms(position);
        for (int row = 0; row < factor_.rows(); ++row) *factor_.entry(row, row) *= 1 + regularisation;
        if (factor_.factorise()) return true;
        curvature = Curvature::Positive;
    }
    return false;
}

void InverseHessian::solveFactor(double* data, int vectors) {
    const int functions = model_.functions();
    const std::ptrdiff_t columns = vectors == 1 ? 1 : roundUpToLanes(vectors);
    double* tiled = tiled_.front().data();
    if (columns > vectors) std::fill_n(tiled, columns * factor_.rows(), 0);
    const auto forEachEntry = [&](const auto& visit) {
        double* entry = data;
        for (int vector = 0; vector < vectors; ++vector) {
            for (int axis = 0; axis < 3; ++axis) {
                for (int first = 0; first < functions; first += laneCount) {
                    double* place = tiled + tileRow(first, axis) * columns + vector;
                    for (int lane = 0; lane < laneCount; ++lane) visit(*entry++, place[lane * columns]);
                }
            }
        }
    };
    forEachEntry([](double given, double& place) { place = given; });
    if (vectors == 1) {
        factor_.solve(tiled);
    } else {
        factor_.solve(tiled, static_cast<int>(columns));
    }
    forEachEntry([](double& result, double place) { result = place; });
}

void InverseHessian::addCorrection(int correction, const double* dots, double* image) const {
    const auto [alongStep, across] = weights_[correction];
    const std::array<double, 2> factors{alongStep * dots[0] + across * dots[1], across * dots[0]};
    addRows(image, &pairs_(2 * correction, 0), 2, factors.data(), factor_.rows());
}

void InverseHessian::apply(double* data, int vectors) {
    const int length = factor_.rows();
    std::array<std::array<double, std::size_t{2} * limits::mostCorrections>, mostVectors>
        dots;  // NOLINT(*-member-init): written first
    for (int vector = 0; vector < vectors; ++vector)
        dotRows(dots[vector].data(), pairs_.data(), 2 * corrections_, data + vector * length, length);
    solveFactor(data, vectors);
    for (int vector = 0; vector < vectors; ++vector) {
        for (int correction = 0; correction < corrections_; ++correction)
            addCorrection(correction, &dots[vector][2 * correction], data + vector * length);
    }
}

void InverseHessian::correct(const Coefficients& step, const Coefficients& change, const Coefficients& image) {
    const double inverse = 1 / step.cwiseProduct(change).sum();
    std::copy_n(step.data(), step.size(), &pairs_(2 * corrections_, 0));
    std::copy_n(image.data(), image.size(), &pairs_(2 * corrections_ + 1, 0));
    weights_[corrections_++] = {inverse + inverse * inverse * change.cwiseProduct(image).sum(), -inverse};
}

void InverseHessian::updateImage(const double* vector, double* image) const {
    std::array<double, 2> dots{};
    dotRows(dots.data(), &pairs_(2 * corrections_ - 2, 0), 2, vector, factor_.rows());
    addCorrection(corrections_ - 1, dots.data(), image);
}

void InverseHessian::updateImages(const double* values, double* images) const {
    std::array<double, 6> dots{};
    dotRows(dots.data(), &pairs_(2 * corrections_ - 2, 0), 6, values, model_.functions());
    for (int axis = 0; axis < 3; ++axis)
        addCorrection(corrections_ - 1, std::array{dots[axis], dots[3 + axis]}.data(), images + axis * factor_.rows());
}

}  // namespace supple
