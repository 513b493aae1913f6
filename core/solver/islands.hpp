#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/disjoint_sets.hpp"
#include "core/solver/constraint.hpp"

namespace supple {

/// The constraints between two bodies, or on one alone.
struct Junction {
    std::array<int, 2> bodies{};  ///< The same twice for one body.
    std::span<const int> constraints;
    int colour = 0;         ///< Junctions of one colour share no body, so they can be solved at the same time.
    double travelSeen = 0;  ///< The bodies' summed travel when it was last solved.
};

/// Bodies that constraints tie together.
struct Island {
    std::span<const int> bodies;
    std::span<Junction> junctions;  ///< In order of colour.

    void forEachConstraint(auto& constraints, const auto& visit) const {
        for (const Junction& junction : junctions) {
            for (const int index : junction.constraints) visit(constraints[index]);
        }
    }
};

/// Sorts the bodies that take a step into islands. Memory is kept from step to step.
class Islands {
public:
    /// The result holds until the next call.
    std::span<const Island> group(std::span<const char> stepping, const std::vector<Constraint>& constraints);

private:
    void joinConstraints(const std::vector<Constraint>& constraints, int bodies);

    DisjointSets sets_;
    std::vector<int> bodies_;
    std::vector<std::pair<std::int64_t, int>> order_;  ///< Each constraint, after a number for its two bodies.
    std::vector<int> constraints_;
    std::vector<Junction> junctions_;
    std::vector<std::uint64_t> usedColours_;
    std::vector<Island> islands_;
};

}  // namespace supple
