#pragma once

#include <memory>

#include "core/simulation/snapshot.hpp"

namespace supple {

class ModelCache;
struct WorldState;

/// A scene in motion. Synchronous and deterministic: the same scene and calls give the same results, bit for bit.
class World {
public:
    /// Builds the models of a scene whose meshes are loaded, and applies the events of time 0. If the scene has a take,
    /// stepping replays it. `progress` is kept, for the models that later commands need. Throws InputError.
    explicit World(const Scene& scene, Progress progress = {}, std::shared_ptr<ModelCache> models = nullptr);
    /// Goes on from a state of another world, without its take. What follows is the same, bit for bit, if the other
    /// had a Checkpoint at that step.
    World(const WorldState& state, Progress progress, std::shared_ptr<ModelCache> models);
    ~World();

    [[nodiscard]] double time() const;  ///< s
    [[nodiscard]] int steps() const;
    /// With the edits made so far, and no events.
    [[nodiscard]] const Scene& scene() const;
    [[nodiscard]] Snapshot snapshot() const;
    /// Whether the time is `seconds` or more, rounding apart.
    [[nodiscard]] bool reached(double seconds) const;
    /// The wall time of the last step's physics, contact included and rebuilds not.
    [[nodiscard]] double stepMilliseconds() const;
    /// In the static mode, whether equilibrium is reached.
    [[nodiscard]] bool atRest() const;

    /// Applies a command now, building any model that it needs. Throws InputError, and changes nothing, if it cannot.
    void apply(const Command& command);
    /// The same for an event of a take, where a failure is only a warning.
    void applyOrWarn(const Event& event);
    /// Takes one step, then applies the events that are due. A failed step throws SimulationError and keeps the last
    /// good state. An event that cannot be applied throws InputError; in a take it is skipped with a warning, as it
    /// was when the take was recorded.
    void step();
    /// Moves to equilibrium, or throws SimulationError with the reason.
    void solveStatic();

    [[nodiscard]] WorldState state() const;
    [[nodiscard]] std::vector<std::shared_ptr<const Model>> models() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace supple
