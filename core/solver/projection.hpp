#pragma once

#include "core/numerics/dense.hpp"
#include "core/solver/state.hpp"

namespace supple {

/// The state of a model that comes nearest, by mass, to given positions and velocities of its grid's nodes, each with a
/// row for each node. It serves any method, by Gauss-Newton steps from `guess`, whose held columns stay.
BodyState projectState(const Model& model, BodyState guess, const Matrix& positions, const Matrix& velocities);

}  // namespace supple
