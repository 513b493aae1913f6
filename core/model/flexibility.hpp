#pragma once

#include <functional>

#include "core/fem/anchors.hpp"
#include "core/fem/quadrature.hpp"
#include "core/geometry/primitives.hpp"
#include "core/model/dent.hpp"
#include "core/numerics/dense.hpp"

namespace supple {

/// How much of each band of a dent a model lacks, all over its surface (residual flexibility).
class Flexibility {
public:
    /// The grid's displacement under each column of forces, less the model's. They are laid out as in ElasticGrid.
    using Lacking = std::function<Matrix(Matrix forces)>;

    /// Presses on forty places in each of the `solves`, and fits the bands to what the grid gives there and the model
    /// does not. A shell lacks more than a half-space would, and flesh over bone less.
    Flexibility(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors, double size, int solves,
                const Lacking& lackingUnder);

    /// Whether most of the surface lacks longer waves than a dent can make up for.
    [[nodiscard]] bool bendsLikeAShell() const;

    /// What is left once a local frame has brought its own functions for a dent.
    [[nodiscard]] Flexibility withFrame(const Vec3& at, double radius) const;

    /// One with no force yet. Rigid material has no softness.
    [[nodiscard]] Dimple dimpleAt(const MaterialGrid& grid, const GridPoint& point, const Vec3& inward,
                                  double core) const;
    /// m: how far it is to hard material.
    [[nodiscard]] double roomAt(const MaterialGrid& grid, const GridPoint& point) const;
    [[nodiscard]] double roomAt(int node) const {
        return rooms_.empty() ? std::numeric_limits<double>::infinity() : rooms_[node];
    }

private:
    struct Site {
        Vec3 at;
        Bands shares;  ///< Of each band of a half-space.
        double drawing = 0;
    };
    std::vector<Site> sites_;
    std::vector<Sphere> frames_;
    std::vector<float> rooms_;
    double blur_ = 0;  ///< m²
};

}  // namespace supple
