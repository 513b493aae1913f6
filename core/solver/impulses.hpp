#pragma once

#include "core/solver/solver.hpp"

namespace supple {

/// What one body has given its supports in the steps of a frame. That of a sleeping body is from its last frame.
struct Impulses {
    std::vector<Wrench> colliders;  ///< N s, about each one's origin.
    std::vector<Wrench> ties;       ///< Likewise, about the middle of each zone that it has.
    Vec3 pins = Vec3::Zero();
    double seconds = 0;
    bool complete = true;  ///< Whether the next step starts another frame.

    void addStep(double length, int colliderCount, int tieCount) {
        if (std::exchange(complete, false) || count(colliders) != colliderCount || count(ties) != tieCount) {
            colliders.assign(colliderCount, {});
            ties.assign(tieCount, {});
            pins.setZero();
            seconds = 0;
        }
        seconds += length;
    }

    void addMeansTo(Reactions& reactions) const {
        reactions.pins.push_back(seconds > 0 ? Vec3(pins / seconds) : Vec3::Zero());
        for (const auto& [sums, means] : {std::pair(&colliders, &reactions.colliders), {&ties, &reactions.ties}}) {
            for (int index = 0; index < count(*sums) && sums->size() == means->size(); ++index) {
                (*means)[index].force += (*sums)[index].force / seconds;
                (*means)[index].torque += (*sums)[index].torque / seconds;
            }
        }
    }
};

}  // namespace supple
