#pragma once

#include "core/contact/detector.hpp"
#include "core/solver/constraint_set.hpp"
#include "core/solver/islands.hpp"

namespace supple {

/// A stretch of time to solve for.
struct Interval {
    double start = 0;   ///< s
    double length = 0;  ///< s; zero to seek equilibrium instead.
    int partsLeft = 1;  ///< In this time step, this one included.
};

/// Solves one step of all bodies together with their contacts and handles, and lets groups at rest sleep.
class Stepper {
public:
    BodyList bodies;
    Environment environment;
    std::vector<Touch> touches;

    /// Takes the colliders from `environment` after it changed from `before`.
    void adoptColliders(const std::vector<ColliderSpec>& before, double time);
    void prepareDetector();

    /// Sets the `end` of every body that is awake.
    StepResult solve(const Interval& interval, std::span<const Handle> handles);
    /// Accepts that solution: its forces start the next one, and the colliders have moved.
    void commit();
    /// BDF2 would carry an impact's acceleration into the next steps, and throw a body back faster than it came. So
    /// an island with a jolted body forgets the step before: all of it, which keeps its momentum.
    void absorbJolts();
    /// Lets each group sleep whose bodies have all been quiet for a while. Call it after the bodies have taken their
    /// step.
    void letSleep();
    void wakeAll();
    void forget();

    /// Whether the body bore a contact force in the last step.
    [[nodiscard]] bool touching(int body) const;

private:
    void begin(Body& body) const;
    [[nodiscard]] bool isStatic() const { return interval_.length == 0; }
    void moveColliders();
    void detect(bool again);
    bool wakeTouched();
    void wakeGroup(int body);
    void solveDisturbed();
    [[nodiscard]] StepResult outcome() const;

    Detector detector_;
    ConstraintSet constraints_;
    Islands islands_;
    std::span<const Island> groups_;
    Interval interval_;
    std::vector<BodySweep> bodySweeps_;
    std::vector<ColliderSweep> colliderSweeps_;
    std::vector<Pose> colliderPoses_;  ///< At the end of the last step.
    std::vector<Contact> found_;
    std::vector<char> disturbed_;
    std::vector<const Island*> smallIslands_;
    std::vector<int> sleepGroups_;  ///< For each sleeping body, the first body of the island in which it fell asleep.
};

}  // namespace supple
