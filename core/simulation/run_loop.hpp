#pragma once

#include <memory>
#include <optional>

#include "core/simulation/gestures.hpp"
#include "core/simulation/mailbox.hpp"
#include "core/simulation/rebuilds.hpp"
#include "core/simulation/recorder.hpp"

namespace supple {

/// The steady clock, in seconds.
double wallSeconds();

/// The simulation's thread: it carries out requests, steps at the pace of the clock, and publishes the results.
class RunLoop {
public:
    RunLoop(Mailbox& mailbox, SimulatorOptions options, const Recorder::Setting& setting);

    /// Returns when the mailbox is closing.
    void run();

    // The requests.

    /// Takes over a loaded scene, unless load number `load` is no longer wanted.
    void open(int load, const std::shared_ptr<Recorder>& recorder, const std::shared_ptr<const Scene>& edited);
    /// `loads` is the status's count when the request was made; those made for an earlier scene are dropped.
    void follow(int loads, const std::shared_ptr<const Scene>& edited, std::optional<int> pushed, double sentAt);
    void submit(int loads, const Command& command, double sentAt);
    void stopBuilding();
    void stopPosing() { posingSteps_ = 0; }
    void stepOnce();
    void reset();
    void seek(double time);
    void resume();

private:
    /// Sleeps until there is something to do. Nothing when closing.
    std::optional<std::vector<Mailbox::Request>> wait();
    void work();
    /// Runs `action`, and turns what it throws into a notice.
    void guarded(const std::function<void()>& action);
    /// Leaves a replay, because the user is about to change something.
    void takeCharge();
    void reconcile();
    void apply(const std::vector<Command>& commands);
    void step(double dueAt);
    void continueSeek();
    void finishSeek();
    void pause();
    [[nodiscard]] bool stepping() const;
    void publish(const std::function<void()>& alsoUnderLock = {});
    void describe(SimulatorStatus& status, const Snapshot& snapshot) const;
    void reportIdle();

    Mailbox& mailbox_;
    SimulatorOptions options_;
    Progress progress_;
    std::shared_ptr<Recorder> recorder_;
    Gestures gestures_;
    int loads_ = 0;
    int plays_ = 0;
    int earlierCuts_ = 0;  ///< Those of earlier recorders.
    int publishedVersion_ = -1;
    bool stale_ = false;  ///< Whether the running scene may be able to come closer to the edited one.
    bool playing_ = false;
    int posingSteps_ = 0;  ///< How many more steps the static mode may take without playing.
    double pauseAt_ = Mailbox::never;
    double speed_ = 1;
    double nextStepAt_ = 0;  ///< Wall seconds.
    double lastStepAt_ = 0;
    double meanInterval_ = 0;  ///< Wall seconds between steps of late; zero after a pause.
    double meanStepMilliseconds_ = 0;
    std::string failure_;
    Rebuilds rebuilds_;
};

}  // namespace supple
