#pragma once

#include "core/solver/islands.hpp"

namespace supple {

/// What the solution of an island's step says about its length. Times are in seconds.
struct Verdict {
    bool accepted = true;
    /// Whether it follows an impact closely enough for the next step to build on it.
    bool followsImpact = false;
    double nextStep = std::numeric_limits<double>::infinity();  ///< Or the one to try in its place.
    double approach = 0;  ///< For a rejected step: if it is not zero, a longer one that ends just before the impact.
};

/// Chooses the length of an island's steps, so that an impact takes enough of them to give its energy back. It reads
/// nothing but the motion. Memory is kept from step to step.
class ImpactControl {
public:
    /// `usualStep` is the length of a step when nothing calls for a shorter one. `shortfall` is as in
    /// StepResult. Updates the bodies' `pace`.
    Verdict judge(const Island& island, BodyList& bodies, const std::vector<Constraint>& constraints,
                  const Environment& environment, double usualStep, double shortfall);

    /// BDF2 throws a body back at up to half its speed from an impact that is over within the step, whatever its
    /// material. For an island that has just finished such a step, this takes back as much of each contact's impulse as
    /// went into parting the bodies. That keeps momentum, and can only take energy away.
    void removeFalseRebound(const Island& island, BodyList& bodies, const std::vector<Constraint>& constraints);

private:
    /// What contacts did to one body in the step.
    struct Blow {
        Vec3 centre = Vec3::Zero();  ///< Of mass, at the end.
        Vec3 force = Vec3::Zero();
        Vec3 torque = Vec3::Zero();
        double dents = 0;  ///< As in Pace.
        double dentEnergy = 0;
        double deepestDent = 0;   ///< m
        double largestForce = 0;  ///< N
        double summedForce = 0;   ///< N, whatever their directions.
        double pressing = 0;      ///< N: the normal forces of the contacts that can bounce,
        double closing = 0;       ///< W: those times the speeds of approach,
        double frequency = 0;     ///< rad/s: and the lowest mode of the quickest body that gives way in them.
        double damping = std::numeric_limits<double>::infinity();  ///< s: the least among those.
        double arrival = std::numeric_limits<double>::infinity();  ///< s: when the first of them closed.

        [[nodiscard]] bool squeezed() const;
    };

    /// A body's rigid motion, while impulses are taken back.
    struct Rigid {
        double inverseMass = 0;
        Mat3 inverseInertia = Mat3::Zero();
        Vec3 centre = Vec3::Zero();
        Vec3 velocity = Vec3::Zero();
        Vec3 spin = Vec3::Zero();
        Vec3 addedVelocity = Vec3::Zero();
        Vec3 addedSpin = Vec3::Zero();
    };

    /// The normal or the tangential part of a contact's impulse.
    struct Impulse {
        const Constraint* contact = nullptr;
        std::array<Vec3, 2> arms;
        Vec3 impulse = Vec3::Zero();
        double takenBack = 0;  ///< From 0 to 1.
    };

    void gatherBlows(const Island& island, const BodyList& bodies, const std::vector<Constraint>& constraints,
                     const Vec3& gravity);
    /// As in Pace.
    static Eigen::Matrix<double, 6, 1> pushOn(const Body& body, const Blow& blow);
    void rememberBlows(const Island& island, BodyList& bodies) const;
    void takeBack(Impulse& part);

    std::vector<Blow> blows_;
    std::vector<Rigid> rigid_;
    std::vector<Impulse> impulses_;
};

/// rad/s: roughly a body's lowest mode, from its wave speed and how slender it is. Infinite if it is wholly rigid.
double lowestFrequency(const Body& body);

/// s: the longest step that a body's spin allows.
double turningStep(const Body& body, bool touching, double usualStep);

}  // namespace supple
