#pragma once

#include "core/solver/limits.hpp"
#include "core/solver/objective.hpp"

namespace supple {

/// An approximate inverse H of an objective's Hessian: a Cholesky factor that is kept over many steps, and BFGS
/// corrections from the present one. Vectors are laid out like Q. Nothing but the constructor allocates.
class InverseHessian {
public:
    InverseHessian(const Model& model, const Elasticity::Cost& elasticity);

    /// An exact Hessian that is indefinite gives way to the positive one. False if even that fails. Drops the
    /// corrections.
    [[nodiscard]] bool factorise(Objective& objective, const Coefficients& position, Curvature curvature);
    /// About how many iterations take as long as one factorisation.
    [[nodiscard]] double factorisationCost() const { return cost_; }

    /// Replaces each of `vectors` consecutive vectors by H times it. Dependent columns are left to `keepAllowed`.
    void apply(double* data, int vectors = 1);

    [[nodiscard]] bool full() const { return corrections_ == limits::mostCorrections; }
    void dropCorrections() { corrections_ = 0; }
    /// Makes H map the change of gradient `change` to the step `step`, given `image`, which is H times `change` so far.
    void correct(const Coefficients& step, const Coefficients& change, const Coefficients& image);
    /// Brings `image`, which was H times `vector` before the last correction, up to date.
    void updateImage(const double* vector, double* image) const;
    /// Likewise for the three vectors that have `values` in one row and zeros in the others.
    void updateImages(const double* values, double* images) const;

    static constexpr int mostVectors = 3 * laneCount;

private:
    void restrictToFreedoms(const Coefficients& position);
    void solveFactor(double* data, int vectors);
    void addCorrection(int correction, const double* dots, double* image) const;

    const Model& model_;
    TileMatrix factor_;
    double cost_;
    Matrix pairs_;  ///< Each correction's step s, and then its image u.
    std::array<std::array<double, 2>, limits::mostCorrections> weights_{};  ///< H gains [0] s sᵀ + [1] (s uᵀ + u sᵀ).
    int corrections_ = 0;
    std::vector<Lanes> tiled_;
};

}  // namespace supple
