#pragma once

#include "core/model/model.hpp"

// What pins, rigid frames and dependent columns allow Q to do.
namespace supple {

/// Keeps just the allowed part of a change from `position`, and makes its dependent columns follow.
void keepAllowed(const Model& model, const Coefficients& position, Eigen::Ref<Coefficients> change);

/// The transpose of that: keeps just the part of a force that does work on allowed changes.
void reduceForce(const Model& model, const Coefficients& position, Eigen::Ref<Coefficients> force);

/// Makes each rigid frame a rotation again, and recomputes the dependent columns.
void restoreAllowed(const Model& model, Coefficients& position);

}  // namespace supple
