#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "core/cubature/rule.hpp"
#include "core/fem/anchors.hpp"
#include "core/fem/integrate.hpp"
#include "core/fem/musculature.hpp"
#include "core/geometry/primitives.hpp"
#include "core/model/dependence.hpp"
#include "core/model/elasticity.hpp"
#include "core/voxel/cavity.hpp"

namespace supple {

class Flexibility;

/// What a column of Q may do.
enum class Freedom : std::uint8_t {
    Free,
    Held,       ///< It carries pinned material, or is only padding.
    Rigid,      ///< One of the three columns of a rotation.
    Dependent,  ///< It follows from the others.
};

/// Four consecutive functions w (1, X − origin), where w is one on an anchor. Their coefficients are its pose.
struct AnchorFrame {
    int firstFunction = 0;
    Vec3 origin = Vec3::Zero();
};

/// What a model shares with those made from it by adding local frames.
struct Discretisation {
    Quadrature quadrature;
    Anchors anchors;
    std::vector<AnchorFrame> anchorFrames;  ///< One for each patch, in a model of frames.
    std::vector<AnchorFrame> rigidFrames;   ///< The other frames, if they are rigid too.
    std::vector<Zone> clamps;               ///< The holds in which every function is affine.
};

/// A model as the solver needs it. Rows and columns run over the functions, padding included.
struct Mechanics {
    std::shared_ptr<const Discretisation> discretisation;
    std::vector<Freedom> freedom;
    std::shared_ptr<const Dependence> dependence;  ///< Set if any column is Dependent.
    RestMatrices exact;       ///< The stiffness is there only for frames, and the mass only without `sparseMass`.
    SparseMatrix sparseMass;  ///< For a model with too many functions for a dense one.
    /// Set if the elastic energy is not that of `blocks` alone.
    std::function<std::unique_ptr<Elasticity>(const Mechanics&)> ownElasticity;
    std::shared_ptr<const Flexibility> flexibility;  ///< Set if contacts make dents in it.
    std::shared_ptr<const Musculature> muscles;      ///< Set if the design has any.
    /// For each: the displacement under a slight contraction, less that which the rule would give. Its strain is added
    /// to the muscle's at the rule's points. So few points could never sum a stress that jumps at the muscle's edge.
    std::vector<Coefficients> missedByRule;
    std::shared_ptr<const Lining> cavities;  ///< Set if the design has a pressure.
    Matrix cavityRows;                       ///< b at each point of those.
    CubatureRule rule;
    std::vector<PointBlock> blocks;
    std::vector<std::pair<int, int>> tilePattern;  ///< The tiles of eight functions that overlap.

    Eigen::RowVectorXd unit;                 ///< The coefficients of the constant function 1.
    Eigen::RowVectorXd massShares;           ///< ∫ ρ b over the mass, so that Q massSharesᵀ is the centre of mass.
    Coefficients massMoments;                ///< ∫ ρ (X − centre of mass) bᵀ
    Mat3 inverseInertia = Mat3::Identity();  ///< At rest, about the centre of mass.
    Matrix loadRows;                         ///< The mean of b over the surface of each load.
    double size = 0;                         ///< m: the diagonal of the rest bounds.
    double storableEnergy = 0;               ///< J: ∫ (λ + 2μ), the scale of rounding errors in the elastic energy.
    double crossingTime = 0;                 ///< s: about how long a shear wave takes to cross the body.

    /// result = fields M, without allocating.
    void applyMass(const Coefficients& fields, Coefficients& result) const;
    /// Overwrites `matrix` with a multiple of the mass matrix.
    void writeMass(double scale, TileMatrix& matrix) const;
    [[nodiscard]] std::unique_ptr<Elasticity> makeElasticity() const;
};

}  // namespace supple
