#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/voxel/grid.hpp"

namespace supple {

/// How an overlap is eased apart.
struct Easing {
    double slop = 0;    ///< m: one this shallow is only held.
    double stride = 0;  ///< m: the most in one step.

    /// The gap that a contact must have reached at the end of the step.
    [[nodiscard]] double allowedGap(double startGap) const {
        return std::min(0.0, startGap + std::min(0.25 * std::max(0.0, -startGap - slop), stride));
    }
};

/// Two points that must not pass each other during a step: normal · (x − other) ≥ clearance at its end, where x is the
/// position of `point`, and `other` that of `otherPoint` or, for a collider, `anchor`.
struct Contact {
    static constexpr int noBody = -1;

    std::uint64_t key = 0;  ///< The same in the next step if the contact lasts, so that its force carries over.
    int body = 0;
    GridPoint point;
    int otherBody = noBody;  ///< Equal to `body` in self-contact.
    GridPoint otherPoint;
    Vec3 anchor = Vec3::Zero();        ///< A point of the collider at the end of the step.
    Vec3 anchorMotion = Vec3::Zero();  ///< How far that point moves during the step.
    Vec3 normal = Vec3::UnitY();       ///< Unit, pointing away from the other side.
    double clearance = 0;              ///< m; negative while an overlap is eased apart.
    double overlap = 0;                ///< m, at the start, unless it is so deep that the two are being drawn apart.
    double friction = 0;
    int collider = -1;
    bool parting = false;  ///< Whether it draws a deep overlap apart.

    /// If this is not zero, the two sides may dent. It is the radius, in metres, over which the force is spread.
    double core = 0;
    std::array<Vec3, 2> inward{Vec3::Zero(), Vec3::Zero()};  ///< At each side's point, in its rest space.
    double deepestDent = 0;  ///< m: that of both sides together. Detection sees the surfaces without it.
    Easing easing;           ///< What gave the clearance.
    /// Whether it is part of a close fit, which is worth its cost only for a calm body on a collider. Overlaps are
    /// then eased nearly out, and a contact that bears force is kept.
    bool snug = false;
};

/// A collider that squeezes a body. A crushed body's own shape no longer shows which side it belongs on, so that is
/// handed on from step to step.
struct Press {
    int body = 0;
    int collider = 0;
    Vec3 normal = Vec3::UnitY();  ///< Unit, in the world, towards the body.
    double depth = 0;             ///< m: how far the last step left the body in it.
};

}  // namespace supple
