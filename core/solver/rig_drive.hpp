#pragma once

#include "core/contact/contact.hpp"
#include "core/model/rig/performance.hpp"
#include "core/solver/state.hpp"

namespace supple {

class Body;

/// Sets the joints' columns of a rigged model from its clip. Nothing but the constructor allocates.
class RigDrive {
public:
    explicit RigDrive(const Model& model);

    /// Gives a state the skeleton's pose at `time`, and the past that a run of steps would have left. The flesh keeps
    /// its departure from the skinning.
    void seat(BodyState& state, double time, double timeStep);
    /// Prepares a step from `time` of length `h`. A skeleton that is not where the clip has it, as after posing, is
    /// seated first, so that the jump flings no flesh.
    void begin(BodyState& state, double time, double h, double timeStep);

    /// The position that the step starts from, with the skeleton where it ends.
    [[nodiscard]] const Coefficients& start() const { return start_; }
    /// How the trunk is turned there. The flesh's stiffness changes least in those axes.
    [[nodiscard]] Mat3 rotation() const;
    /// Whether the clip goes on after this step.
    [[nodiscard]] bool goesOn() const { return goesOn_; }
    /// Writes the velocity that takes the skeleton from `origin` to its end in `stride` seconds.
    void skeletonVelocity(const Coefficients& origin, double stride, Coefficients& velocity) const;

private:
    void pose(const Pose& placement, double time, double timeStep, Coefficients& q);

    const Model& model_;
    Performance::Posed posed_;
    Coefficients start_;
    int trunk_ = 0;
    bool goesOn_ = true;
};

/// Bones go where the clip takes them, through floors and each other. This eases a contact until it asks no more of a
/// rigged body than its flesh can give. The bodies' skeletons are at the end of the step.
void yieldToBones(Contact& contact, const Body& body, const Body* other);

/// N: about the force that pulls the flesh at a point as far from its bones as it should go.
double fleshStrength(const Model& model, const GridPoint& point);

/// `carryOver` between two models with the same rig.
BodyState carryFleshOver(const Model& from, const BodyState& state, const Model& to);

}  // namespace supple
