#pragma once

#include <string>
#include <vector>

#include "core/solver/solver.hpp"

namespace supple {

struct ProbeHistory {
    std::string name;
    std::vector<Vec3> displacements;  ///< m: one for each time; NaN where the probe did not exist.
};

/// One body's curves over a take, for a plot. The old parts of a long take have fewer samples.
struct History {
    std::vector<double> times;  ///< s, ascending.
    std::vector<Energies> energies;
    std::vector<ProbeHistory> probes;
};

}  // namespace supple
