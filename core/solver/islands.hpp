#pragma once

#include <span>
#include <vector>

#include "core/geometry/disjoint_sets.hpp"
#include "core/solver/constraint.hpp"

namespace supple {

/// Bodies that constraints tie together, and those constraints.
struct Island {
    std::span<const int> bodies;
    std::span<const int> constraints;
};

/// Sorts the bodies that are awake into islands. Memory is kept from step to step.
class Islands {
public:
    /// The result holds until the next call.
    std::span<const Island> group(const Bodies& bodies, const std::vector<Constraint>& constraints);

private:
    DisjointSets sets_;
    std::vector<int> bodies_;
    std::vector<int> constraints_;
    std::vector<Island> islands_;
};

/// Alternates between the constraints' forces, by Gauss-Seidel on the bodies' proposed moves, and each body's own line
/// search, until both settle or `mostIterations` have passed. Sets each body's `end`.
void solveIsland(const Island& island, Bodies& bodies, std::vector<Constraint>& constraints, int mostIterations);

}  // namespace supple
