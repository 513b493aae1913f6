#pragma once

#include "core/fem/anchors.hpp"

namespace supple {

/// The weight at each node of a frame added to a finished model (Gilles, Bousquet, Faure and Pai 2011, section 4.4):
/// one at `centre`, and falling smoothly to zero at a geodesic distance of `radius`, and on anchors.
Eigen::VectorXd localWeight(const MaterialGrid& grid, const Anchors& anchors, const GridPoint& centre, double radius);

}  // namespace supple
