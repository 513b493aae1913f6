#pragma once

#include <array>

#include "core/model/elasticity.hpp"
#include "core/model/rig/rig_binding.hpp"

namespace supple {

/// The energy of flesh on a moving skeleton. The law sees F = R + ∇u, where u is the departure from the skinning and R
/// the blend of the nearby bones' rotations. So the skinned pose is free of stress however it stretches or folds, and
/// what is stiff or soft turns with its limb.
class FleshElasticity : public Elasticity {
public:
    /// `rig` must outlive it.
    explicit FleshElasticity(const RigBinding& rig);

    void contract(std::span<const double> contractions) override { contraction_.set(contractions); }
    void setReference(const Response& response, const Coefficients& position, const Coefficients& earlier,
                      double extrapolation) override;
    /// The gradient is that by the flesh's columns alone.
    double evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) override;
    void addHessian(const Response& response, const Coefficients& position, Curvature curvature,
                    TileMatrix& matrix) override;
    [[nodiscard]] Cost cost() const override { return cost_; }

private:
    /// Brings `turns_` up to date, unless the skeleton is where it was.
    void follow(const Coefficients& position);
    void deformation(int block, const Coefficients& position, TensorBlock& f) const;

    const RigBinding& rig_;
    const std::vector<PointBlock>& blocks_;
    Contraction contraction_;
    Cost cost_;
    Coefficients skeleton_;  ///< The joints' columns and then the carrier's, as `turns_` was made from them.
    std::vector<Eigen::Quaterniond> rotations_;
    std::vector<TensorBlock> turns_;  ///< R less the placement's rotation.
    std::vector<TensorBlock> references_;
    std::vector<Lanes> laneSums_;
    std::vector<Lanes> scratch_;
};

/// The weights at each lane of each of the flesh's blocks.
SkinWeights weighPoints(const Model& flesh, const SkinWeights& nodeWeights);

}  // namespace supple
