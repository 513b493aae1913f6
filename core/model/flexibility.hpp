#pragma once

#include <functional>

#include "core/model/dent.hpp"
#include "core/modes/elastic_grid.hpp"

namespace supple {

/// How much of each band of a dent a model lacks, all over its surface (residual flexibility).
class Flexibility {
public:
    /// The model's own displacement of every node under each column of forces, as ElasticGrid lays them out.
    using ModelResponse = std::function<Matrix(const Matrix& forces)>;

    /// Presses on some tens of places, and fits the bands to what the grid gives there and the model does not. A shell
    /// lacks more than a half-space would, and flesh over bone less.
    Flexibility(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors, double size,
                ElasticGrid& elastic, const ModelResponse& respond, const Progress& progress);

    /// One with no force yet. Rigid material has no softness.
    [[nodiscard]] Dimple dimpleAt(const MaterialGrid& grid, const GridPoint& point, const Vec3& inward,
                                  double core) const;

private:
    struct Site {
        Vec3 at;
        Vec3 shares;  ///< Of each band of a half-space.
    };
    std::vector<Site> sites_;
    double blur_ = 0;  ///< m²
};

}  // namespace supple
