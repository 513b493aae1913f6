#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <vector>

#include "core/simulation/auto_frames.hpp"
#include "core/simulation/grip.hpp"
#include "core/simulation/snapshot.hpp"

namespace supple {

class ModelCache;

/// Simulated time, counted in steps so that rounding does not build up.
class StepClock {
public:
    [[nodiscard]] double time() const { return time_; }
    [[nodiscard]] int steps() const { return steps_; }
    /// The time one step ago.
    [[nodiscard]] double previousTime() const { return time_ - stepLength_; }
    /// Whether the time is `seconds` or more, rounding apart.
    [[nodiscard]] bool reached(double seconds) const { return time_ >= seconds - slack * stepLength_; }
    /// Whether this is the first step to have reached `seconds`.
    [[nodiscard]] bool justReached(double seconds) const {
        return reached(seconds) && (steps_ == 0 || previousTime() < seconds - slack * stepLength_);
    }

    void tick(double stepLength) {
        if (stepLength != stepLength_) {
            stepLength_ = stepLength;
            lengthChangedAt_ = time_;
            stepsOfThisLength_ = 0;
        }
        ++steps_;
        ++stepsOfThisLength_;
        time_ = lengthChangedAt_ + stepsOfThisLength_ * stepLength_;
    }

private:
    static constexpr double slack = 1e-4;  ///< In steps.

    double time_ = 0;
    int steps_ = 0;
    double stepLength_ = 0;
    double lengthChangedAt_ = 0;
    int stepsOfThisLength_ = 0;
};

/// What a world keeps beside its solver.
struct WorldContext {
    StepClock clock;
    std::shared_ptr<const Scene> scene;                ///< The running scene, without its events.
    std::shared_ptr<const Scene> unscripted;           ///< The same, had those events changed nothing.
    std::shared_ptr<const std::vector<Event>> script;  ///< The scene's events, in order of time.
    int scriptDone = 0;
    int unsettledSteps = 0;
    Mode mode = Mode::Dynamic;
    std::vector<Grip> grips;
    std::vector<Fastening> fastenings;
    std::vector<Touch> touches;
    Reactions reactions;
    std::vector<Placement> colliders;  ///< Where each one starts the next step.
    bool moved = false;                ///< Whether the bodies have left their starting states.
    bool atRest = false;
    bool checkpoint = true;  ///< Whether the next step depends on nothing that the solver remembers.
};

/// A body's volume at one instant. It costs more than a step, so it is found only if it is asked for.
struct LazyVolume {
    std::weak_ptr<const Model> model;
    std::atomic<double> value = std::numeric_limits<double>::quiet_NaN();
};

struct BodyRecord {
    BodyState state;
    std::vector<AutoFrame> autoFrames;
    std::vector<Vec3> probes;
    Energies energies;
    bool asleep = false;
    double stepMilliseconds = 0;
    std::shared_ptr<LazyVolume> lazyVolume = std::make_shared<LazyVolume>();

    /// m³, or NaN if its model is gone.
    [[nodiscard]] double volume() const;
};

/// The whole state of a world. It holds no models, which follow from the scene, so that a take does not keep old ones.
struct WorldState : WorldContext {
    std::vector<BodyRecord> bodies;

    /// The model of each body, built again if it is no longer in the cache.
    [[nodiscard]] std::vector<std::shared_ptr<const Model>> models(ModelCache& cache, const Progress& progress) const;
    [[nodiscard]] Snapshot snapshot(const std::vector<std::shared_ptr<const Model>>& models) const;
    /// Roughly the memory that it takes, its scene apart.
    [[nodiscard]] std::size_t bytes() const;
};

}  // namespace supple
