#pragma once

#include <vector>

#include "core/base/vector.hpp"

namespace supple {

/// The indices of the points, in an order in which each run of `group` is compact in space.
std::vector<int> spatialOrder(const std::vector<Vec3>& points, int group);

}  // namespace supple
