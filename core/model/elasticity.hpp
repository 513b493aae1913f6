#pragma once

#include <vector>

#include "core/base/vector.hpp"
#include "core/model/contraction.hpp"

namespace supple {

/// A model's elastic and viscous energy as a function of Q. Each body has its own, since it remembers a strain.
/// Nothing but a constructor allocates.
class Elasticity {
public:
    /// In multiplications. It decides when a factorisation is renewed.
    struct Cost {
        double hessian = 0;
        double gradient = 0;
    };

    virtual ~Elasticity() = default;

    /// Sets the share of its length that each muscle loses. Only elastic frames have muscles.
    virtual void contract(std::span<const double> /*contractions*/) {}
    /// Damping resists departure from the strain of `position`, extrapolated away from that of `earlier` by a factor.
    virtual void setReference(const Response& response, const Coefficients& position, const Coefficients& earlier,
                              double extrapolation) = 0;
    /// Returns joules, and adds the gradient unless that is null.
    virtual double evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) = 0;
    /// Adds the Hessian, with rows as in `tileRow`. It may leave out the terms that vanish at rest.
    virtual void addHessian(const Response& response, const Coefficients& position, Curvature curvature,
                            TileMatrix& matrix) = 0;
    [[nodiscard]] virtual Cost cost() const = 0;
};

/// The law, sampled at points where F = Q ∇b.
class PointElasticity : public Elasticity {
public:
    /// `blocks` must outlive it.
    PointElasticity(const std::vector<PointBlock>& blocks, int functions, Contraction contraction = {});

    void contract(std::span<const double> contractions) override { contraction_.set(contractions); }
    void setReference(const Response& response, const Coefficients& position, const Coefficients& earlier,
                      double extrapolation) override;
    double evaluate(const Response& response, const Coefficients& position, Coefficients* gradient) override;
    void addHessian(const Response& response, const Coefficients& position, Curvature curvature,
                    TileMatrix& matrix) override;
    [[nodiscard]] Cost cost() const override;

private:
    void deformation(int block, const Coefficients& position, TensorBlock& f) const;

    const std::vector<PointBlock>& blocks_;
    Contraction contraction_;
    int functions_;
    std::vector<TensorBlock> references_;
    std::vector<Lanes> laneSums_;
    std::vector<Lanes> scratch_;
};

/// Adds `factor` times the difference of `strain` from `earlier` to it.
void extrapolate(TensorBlock& strain, const TensorBlock& earlier, double factor);

/// Adds a 3×3 block for two functions, if it lies in the stored triangle.
void addBlock(TileMatrix& matrix, int rowFunction, int columnFunction, const Mat3& block);

}  // namespace supple
