#pragma once

#include <span>

#include "core/solver/islands.hpp"

namespace supple {

/// Alternates between the constraints' forces, by Gauss-Seidel on the bodies' proposed moves, and each body's own line
/// search, until both settle or `mostIterations` have passed. Sets each body's `end`.
///
/// Work starts from the bodies that are marked in `disturbed`, and spreads only as far as motion does, so a restless
/// corner of a large pile costs no more than a small pile.
/// Returns false if it ended on that cap.
bool solveIsland(const Island& island, BodyList& bodies, std::vector<Constraint>& constraints,
                 std::span<const char> disturbed, int mostIterations);

}  // namespace supple
