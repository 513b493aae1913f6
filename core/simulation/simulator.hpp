#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/simulation/history.hpp"
#include "core/simulation/playback.hpp"
#include "core/simulation/snapshot.hpp"

namespace supple {

struct SimulatorStatus {
    int loads = 0;  ///< How many scenes have been loaded: it changes when a new one takes over.
    std::shared_ptr<const Scene> opened = std::make_shared<const Scene>();  ///< That one as it came, without its take.
    bool playing = false;
    bool replaying = false;  ///< Whether the time is before the end of the take.
    Mode mode = Mode::Dynamic;
    double time = 0;         ///< s
    double takeSeconds = 0;  ///< s
    int takes = 0;           ///< Changes whenever the take is cut or replaced, rather than growing.
    double stepMilliseconds = 0;
    double pace = 1;  ///< Simulated seconds per second of late; under the chosen speed when it cannot keep up.
    int unknowns = 0;

    bool loading = false;
    bool building = false;  ///< Whether an edit, or the model behind a draft, has yet to take over.
    std::string stage;      ///< What the loading or building is doing.
    double progress = 0;    ///< From 0 to 1.

    std::string failure;  ///< Why the last step failed, until one succeeds or the time is changed.
    bool idle = true;     ///< Whether all that was asked for is done, steps of play apart.
};

/// Something to tell the user once.
struct Notice {
    enum class Kind : std::uint8_t { Warning, LoadFailed, EditFailed, StepFailed };
    Kind kind = Kind::Warning;
    std::string text;
};

struct SimulatorOptions {
    /// Called on the simulation's thread with every snapshot that it publishes, so with every step.
    std::function<void(const std::shared_ptr<const Snapshot>&)> onSnapshot;
    bool drafts = true;                               ///< Whether a new body runs as a draft while its model is built.
    std::size_t takeBytes = std::size_t{128} << 20U;  ///< The memory for a take's stored states.
};

/// Runs a World in real time on a thread of its own, builds models on another, and records the take. Every function
/// returns at once and may be called from any thread. It starts paused, with an empty scene.
///
/// The caller owns the edited scene, and the World the running one. An edit goes from the first to the second: a new
/// version is handed to `follow`, and what differs becomes commands, which the World applies and the take records.
class Simulator {
public:
    explicit Simulator(SimulatorOptions options = {});
    ~Simulator();

    /// Runs `read` in the background and builds its scene, which then takes over at time 0. Until then, and if that
    /// fails or is cancelled, the present scene runs on. Supersedes an earlier load. A scene with a take is shown as
    /// edited, and paused: playing or seeking replays the take, and anything else begins a new one.
    void load(std::function<Scene(const Progress&)> read);
    void load(Scene scene);
    /// Stops a load or, if there is none, the building of models, which the next edit starts again.
    void cancel();

    /// Brings the running scene up to `edited` as models become ready. Its bodies' names differ, and it has no take. A
    /// change to its events resets. If it only moved the collider `pushed`, that one sweeps smoothly to its new place.
    void follow(std::shared_ptr<const Scene> edited, std::optional<int> pushed = {});
    /// Sends a command that is no edit. Drags are smoothed over time. During a replay, this and `follow` cut the take
    /// at the present time and record on from there, with all edits kept.
    void submit(const Command& command);

    /// Replays the rest of the take, if any, and then records on.
    void play();
    /// Plays, and pauses on reaching `time`.
    void playUntil(double time);
    void pause();
    /// Pauses and takes one step.
    void step();
    /// Starts a new take of the edited scene at time 0.
    void reset();
    /// Simulated seconds per second; 1 by default.
    void setSpeed(double speed);
    /// Pauses and shows the take at `time`.
    void seek(double time);
    /// Drops the part of the take after the present time, and plays.
    void resume();

    /// Never null.
    [[nodiscard]] std::shared_ptr<const Snapshot> snapshot() const;
    [[nodiscard]] SimulatorStatus status() const;
    /// The notices since the last call.
    std::vector<Notice> takeNotices();

    /// The edited scene with the take, to be saved. `load` gives both back, and a World replays it.
    [[nodiscard]] Scene withTake(const Scene& edited) const;
    [[nodiscard]] Playback playback() const;
    /// The take's events from the one numbered `first` on.
    [[nodiscard]] std::vector<Event> takeEvents(int first = 0) const;
    /// The curves of the body called `body`, and of the colliders.
    [[nodiscard]] History history(const std::string& body, const HistoryQuery& query = {}) const;

    /// The one call that blocks, for tests and scripts: waits until the status is idle. False after `seconds`.
    [[nodiscard]] bool waitUntilIdle(double seconds = 60) const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace supple
