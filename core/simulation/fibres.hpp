#pragma once

#include "core/simulation/snapshot.hpp"

namespace supple {

/// A short stretch of a muscle's fibre, in the world.
struct FibreLine {
    int muscle = 0;
    Vec3 from = Vec3::Zero();
    Vec3 to = Vec3::Zero();
};

/// A few hundred, spread through a body's muscles as they now lie.
std::vector<FibreLine> fibreLines(const BodySnapshot& body);

}  // namespace supple
