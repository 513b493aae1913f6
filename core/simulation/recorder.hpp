#pragma once

#include <memory>
#include <optional>

#include "core/simulation/replayer.hpp"

namespace supple {

/// A world, the take that records it, and a position in that take. It belongs to one thread.
class Recorder {
public:
    struct Setting {
        std::shared_ptr<ModelCache> models;
        Progress progress;
        std::size_t takeBytes = 0;
    };

    /// Starts a new take of `scene`. If there is an `earlier` take, the scene is only shown until that is either
    /// replayed or cut.
    Recorder(Setting setting, const Scene& scene, std::shared_ptr<Recording> earlier = nullptr);

    /// As much of the edited scene as has taken effect, without its events.
    [[nodiscard]] const Scene& scene() const { return *shown_->unscripted; }
    [[nodiscard]] const WorldState& state() const { return *shown_; }
    [[nodiscard]] Snapshot snapshot() const { return shown_->snapshot(models_); }
    [[nodiscard]] const std::shared_ptr<Recording>& take() const { return take_; }
    /// Changes whenever what is shown does.
    [[nodiscard]] int version() const { return version_; }
    /// Changes whenever the take is cut or replaced.
    [[nodiscard]] int cuts() const { return cuts_; }
    /// Whether there is more of the take after what is shown.
    [[nodiscard]] bool replaying() const { return phase_ != Phase::Live; }
    /// Whether `edit` may be called.
    [[nodiscard]] bool editable() const { return phase_ != Phase::Replay; }
    [[nodiscard]] bool seeking() const { return sought_.has_value(); }
    [[nodiscard]] double stepMilliseconds() const { return stepMilliseconds_; }

    /// Starts a new take of `scene`, in the same mode.
    void restart(const Scene& scene);
    /// Applies and records the differences from `scene()`.
    void edit(const Scene& wanted);
    /// Applies and records a command, while not replaying. Throws InputError if it cannot be applied.
    void apply(const Command& command);
    /// Records a step or, while replaying, seeks the next one. Throws SimulationError if it fails.
    void step();

    /// Sets the time that `continueSeek` works towards.
    void seek(double time);
    /// Does at most one step's work, and shows the nearest state so far.
    void continueSeek();
    /// Drops the rest of the take, so that recording goes on from what is shown.
    void cut();

private:
    enum class Phase : std::uint8_t { Live, Replay, Preview };

    void begin(const Scene& scene);
    void record(const Command& command);
    void capture();
    void show(const Recording::StatePointer& state);

    Setting setting_;
    Phase phase_ = Phase::Live;
    std::unique_ptr<World> world_;  ///< At the end of the take; null if that was recorded earlier.
    std::shared_ptr<Recording> take_;
    std::optional<Replayer> replayer_;
    std::optional<double> sought_;
    Recording::StatePointer shown_;
    std::vector<std::shared_ptr<const Model>> models_;
    int stepsSinceCheckpoint_ = 0;
    double stepMilliseconds_ = 0;
    int version_ = 0;
    int cuts_ = 0;
};

}  // namespace supple
