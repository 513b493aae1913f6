#pragma once

#include "core/modes/elastic_grid.hpp"

namespace supple {

/// The response of unit energy to standing on each footing, which is a force for each node along one axis. After them
/// come, on the same scale, what a floor adds by keeping each sole flat, and what friction adds by keeping it from
/// spreading.
Matrix footingResponses(const MaterialGrid& grid, ElasticGrid& elastic, const std::vector<Eigen::VectorXd>& footings,
                        double tolerance, const Progress& progress);

}  // namespace supple
