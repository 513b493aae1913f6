#pragma once

#include "core/geometry/box_sweep.hpp"
#include "core/geometry/disjoint_sets.hpp"
#include "core/solver/constraint.hpp"

namespace supple {

/// Tells which bodies lie in a heap or are about to. A body that dented on its way into one would be left overlapping
/// by the depth of that dent.
///
/// Free bodies are neighbours if their centres are within the smaller size. A crowd is a chain of them in which some
/// body and its own neighbours are enough for a heap, so a row is none. Memory is kept from frame to frame.
class Crowds {
public:
    void find(const BodyList& bodies);
    [[nodiscard]] bool holds(int body) const { return crowded_[body] != 0; }

private:
    BoxSweep sweep_;
    DisjointSets chains_;
    std::vector<Vec3> centres_;
    std::vector<int> neighbours_;
    std::vector<char> crowded_;
};

}  // namespace supple
