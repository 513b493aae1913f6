#pragma once

#include "core/fem/full_statics.hpp"
#include "core/modes/elastic_grid.hpp"

namespace supple {

/// As a muscle or a pressure grows by s, the grid moves along s u₁ + s² u₂ + …. These are its terms up to
/// the `order`-th, with s = 1 where the material has turned or stretched far. A basis that has them holds far beyond
/// where the series converges (Noor and Peters 1980).
///
/// `problem` has the muscles and the cavities, at rest. `responses` has eight columns u₁: those to a unit of the
/// actuators from `first` on, of which `used` count. The muscles come first, and then the pressure.
std::vector<GridFields> pathTerms(const FullProblem& problem, ElasticGrid& elastic, const GridFields& responses,
                                  int first, int used, int order, const Progress& progress);

}  // namespace supple
