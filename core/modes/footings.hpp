#pragma once

#include "core/fem/footing.hpp"
#include "core/modes/elastic_grid.hpp"

namespace supple {

/// The response of unit energy to standing on each footing. After them
/// come, on the same scale, what a floor adds by keeping each sole flat, and what friction adds by keeping it from
/// spreading.
Matrix footingResponses(const MaterialGrid& grid, ElasticGrid& elastic, const std::vector<Footing>& footings,
                        double tolerance, const Progress& progress);

}  // namespace supple
