#pragma once

#include <vector>

#include "core/fem/anchors.hpp"
#include "core/fem/quadrature.hpp"

// The places through which a body is likely to bear a load, whatever scene it is put in.
namespace supple {

/// The tips of a body's thin parts, on which it is likely to stand or be pulled. Each is a load spread over the
/// material near the tip: a share for every node, summing to one. The longest limbs come first, and there are at most
/// `most`. Only thin ones count, unless `stout` ones are wanted too.
std::vector<Eigen::VectorXd> limbTips(const MaterialGrid& grid, const Quadrature& quadrature, const Anchors& anchors,
                                      int most, bool stout);

}  // namespace supple
