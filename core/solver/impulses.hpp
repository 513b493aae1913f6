#pragma once

#include "core/solver/solver.hpp"

namespace supple {

/// What one body has given its supports in the steps of a frame. That of a sleeping body is from its last frame.
struct Impulses {
    std::vector<Wrench> colliders;  ///< N s, about each one's origin.
    Vec3 pins = Vec3::Zero();
    double seconds = 0;
    bool complete = true;  ///< Whether the next step starts another frame.

    void addStep(double length, int colliderCount) {
        if (std::exchange(complete, false) || count(colliders) != colliderCount) {
            colliders.assign(colliderCount, {});
            pins.setZero();
            seconds = 0;
        }
        seconds += length;
    }

    void addMeansTo(Reactions& reactions) const {
        reactions.pins.push_back(seconds > 0 ? Vec3(pins / seconds) : Vec3::Zero());
        if (colliders.size() != reactions.colliders.size()) return;
        for (int index = 0; index < count(colliders); ++index) {
            reactions.colliders[index].force += colliders[index].force / seconds;
            reactions.colliders[index].torque += colliders[index].torque / seconds;
        }
    }
};

}  // namespace supple
