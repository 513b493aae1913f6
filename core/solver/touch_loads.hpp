#pragma once

#include <span>

#include "core/numerics/dense.hpp"
#include "core/solver/solver.hpp"

// Contact forces as a static case. Touches are in the body's rest axes here.
namespace supple {

/// Cores: an even pressure on a disc of this radius sinks as far as a dimple does.
constexpr double discRadius = 1.5;

/// N: a row for each node. Each touch is spread over the part of the surface that it stands for.
Matrix touchForces(const Model& model, std::span<const Touch> touches);

/// The dent that they make at rest. With `linear`, it is that of small strain.
Dimples dentUnder(const Model& model, const BodySettings& settings, std::span<const Touch> touches, bool linear);

}  // namespace supple
