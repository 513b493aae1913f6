#pragma once

#include <string>
#include <vector>

#include "core/solver/solver.hpp"

namespace supple {

struct ProbeHistory {
    std::string name;
    std::vector<Vec3> displacements;  ///< m: one for each time; NaN where the probe did not exist.
};

/// These too have a value for each time.
struct ColliderHistory {
    std::vector<Vec3> forces;         ///< N, from all bodies.
    std::vector<Vec3> displacements;  ///< m, of its origin since the take began.
};

struct HistoryQuery {
    double from = 0;  ///< s
    /// They are slow to find, so the history then has no more than some hundred samples.
    bool volumes = false;
};

/// One body's curves over a take, for a plot. The old parts of a long take have fewer samples.
struct History {
    std::vector<double> times;  ///< s, ascending.
    std::vector<Energies> energies;
    std::vector<Vec3> pinForces;
    std::vector<double> volumes;
    std::vector<ProbeHistory> probes;
    std::vector<ColliderHistory> colliders;
    std::vector<std::vector<Vec3>> attachmentForces;  ///< N; zero before an attachment was made.
};

}  // namespace supple
