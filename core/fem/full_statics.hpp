#pragma once

#include <optional>

#include "core/base/progress.hpp"
#include "core/fem/anchors.hpp"
#include "core/fem/musculature.hpp"
#include "core/fem/quadrature.hpp"
#include "core/material/response.hpp"
#include "core/numerics/dense.hpp"
#include "core/voxel/cavity.hpp"

namespace supple {

/// A pose of the whole grid. Both have three columns, for x, y and z.
struct GridPose {
    Matrix nodes;  ///< Each node's position.
    Matrix inner;  ///< Three rows for each voxel: the amplitudes of its incompatible modes.
};

/// Static equilibrium with unknowns at every node.
struct FullProblem {
    const MaterialGrid& grid;
    const Quadrature& quadrature;
    const Anchors& anchors;
    Response response;
    Matrix forces;      ///< N: a row for each node.
    double tether = 0;  ///< 1/s²: a slight pull towards rest, by mass, which settles any free rigid motion.
    const Musculature* muscles = nullptr;
    std::vector<double> contractions;
    const Lining* cavities = nullptr;
    double pressure = 0;  ///< Pa
};

/// N, laid out as a pose is.
GridPose unbalancedForces(const FullProblem& problem, const GridPose& pose);

/// Newton's method with a line search, from `pose`, whose pinned nodes stay. Nothing if it does not converge.
std::optional<GridPose> solveFullStatics(const FullProblem& problem, GridPose pose, const Progress& progress);

}  // namespace supple
