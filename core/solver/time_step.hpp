#pragma once

#include "core/solver/crowds.hpp"
#include "core/solver/impacts.hpp"
#include "core/solver/stepper.hpp"

namespace supple {

/// Advances the bodies by the environment's `timeStep`, which is only the interval between frames.
///
/// All that are awake try a step together. An island that needs shorter ones, for an impact or a fast spin, leaves as a
/// group of its own and catches up in those. Groups that turn out to have run into each other are merged and go again.
/// Memory is kept from frame to frame.
class TimeStepper {
public:
    explicit TimeStepper(Stepper& stepper) : stepper_(stepper), bodies_(stepper.bodies) {}

    /// On failure, the bodies are put back.
    StepResult advance(double time, std::span<const Handle> handles);

private:
    /// How far a group has come in the step, and how it goes on. In seconds.
    struct Course {
        double done = 0;
        double step = 0;
        double approach = 0;  ///< As in Verdict.
        int heldSteps = 0;    ///< How many more may not grow.
    };

    void takeStep();
    /// Returns false once every group has reached the end of the step.
    bool planRound();
    void concludeRound();
    void finish(const Island& island, const Verdict& verdict);
    bool mergeTrespassers();
    void letSleep();

    Stepper& stepper_;
    BodyList& bodies_;
    ImpactControl impacts_;
    Crowds crowds_;
    StepResult result_;
    double start_ = 0;   ///< s: of the step that all groups are to finish,
    double length_ = 0;  ///< and its length.
    std::vector<Interval> intervals_;
    std::vector<Course> courses_;
    std::vector<Verdict> verdicts_, groupVerdicts_;
    std::vector<char> accepted_, restless_, grounded_;
    DisjointSets mergers_;
    std::vector<int> mergedGroups_;
};

}  // namespace supple
