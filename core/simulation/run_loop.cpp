#include "core/simulation/run_loop.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

namespace supple {
namespace {

/// s: lost time is made up to this much. Beyond it the motion slows down, so that a slow step brings no rush of others.
constexpr double mostCatchUp = 0.05;

/// A pose that has no equilibrium, such as that of a falling body, is left alone this long after it was last disturbed.
constexpr int mostPosingSteps = 300;

void blendInto(double& mean, double value) {
    mean = mean == 0 ? value : mean + 0.1 * (value - mean);
}

}  // namespace

double wallSeconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

RunLoop::RunLoop(Mailbox& mailbox, SimulatorOptions options, const Recorder::Setting& setting)
    : mailbox_(mailbox),
      options_(std::move(options)),
      progress_(setting.progress),
      recorder_(std::make_shared<Recorder>(setting, Scene{})),
      rebuilds_(
          setting.models, setting.progress,
          [&mailbox] {
              const std::scoped_lock lock(mailbox.mutex);
              mailbox.post([](RunLoop& loop) { loop.stale_ = true; });
          },
          options_.drafts) {
    mailbox_.snapshot = std::make_shared<const Snapshot>(recorder_->snapshot());
    mailbox_.take = recorder_->take();
    publishedVersion_ = recorder_->version();
}

void RunLoop::run() {
    while (const auto requests = wait()) {
        for (const Mailbox::Request& request : *requests) guarded([&] { request(*this); });
        guarded([this] { work(); });
        publish();
        reportIdle();
    }
}

std::optional<std::vector<Mailbox::Request>> RunLoop::wait() {
    std::unique_lock lock(mailbox_.mutex);
    const auto called = [this] { return mailbox_.closing || !mailbox_.requests.empty(); };
    if (!recorder_->seeking() && !stale_) {
        if (stepping()) {
            const double seconds = std::clamp(nextStepAt_ - wallSeconds(), 0.0, 1.0);
            mailbox_.changed.wait_for(lock, std::chrono::duration<double>(seconds), called);
        } else if (gestures_.empty()) {
            mailbox_.changed.wait(lock, called);
        }
    }
    if (mailbox_.closing) return std::nullopt;
    if (!stepping() || speed_ != mailbox_.speed) {
        nextStepAt_ = wallSeconds();
        lastStepAt_ = meanInterval_ = 0;
    }
    playing_ = mailbox_.status.playing;
    plays_ = mailbox_.plays;
    pauseAt_ = mailbox_.pauseAt;
    speed_ = mailbox_.speed;
    return std::exchange(mailbox_.requests, {});
}

void RunLoop::work() {
    if (!stepping() && !gestures_.empty()) {
        stale_ = true;
        apply(gestures_.finish());
    }
    reconcile();
    if (playing_ && !recorder_->seeking() && recorder_->state().clock.reached(pauseAt_)) pause();

    const double now = wallSeconds();
    if (stepping() && !recorder_->seeking() && now >= nextStepAt_) {
        const double dueAt = std::max(nextStepAt_, now - mostCatchUp);
        nextStepAt_ = dueAt + recorder_->state().scene->environment.timeStep / speed_;
        if (lastStepAt_ > 0) blendInto(meanInterval_, now - lastStepAt_);
        lastStepAt_ = now;
        step(dueAt);
    }
    if (recorder_->seeking()) continueSeek();
}

void RunLoop::guarded(const std::function<void()>& action) {
    try {
        action();
    } catch (const Cancelled&) {
        pause();
    } catch (const InputError& error) {
        mailbox_.notify(Notice::Kind::EditFailed, error.what());
        // A replay cannot get past a model that it cannot build.
        if (recorder_->replaying()) pause();
    } catch (const std::exception& error) {
        failure_ = error.what();
        mailbox_.notify(Notice::Kind::StepFailed, failure_);
        pause();
    }
}

bool RunLoop::stepping() const {
    const WorldState& state = recorder_->state();
    const bool disturbed = !state.atRest || !gestures_.empty();
    return playing_ || (posingSteps_ > 0 && disturbed && state.mode == Mode::Static && !recorder_->replaying());
}

void RunLoop::step(double dueAt) {
    if (!recorder_->replaying()) apply(gestures_.due(dueAt));
    recorder_->step();
    if (posingSteps_ > 0) --posingSteps_;
    failure_.clear();
    blendInto(meanStepMilliseconds_, recorder_->stepMilliseconds());
}

void RunLoop::continueSeek() {
    recorder_->continueSeek();
    // Models that became ready during the replay take over at its end.
    if (!recorder_->replaying()) stale_ = true;
}

void RunLoop::apply(const std::vector<Command>& commands) {
    const auto holds = [this](int handle) {
        const std::vector<Grip>& grips = recorder_->state().grips;
        return std::ranges::find(grips, handle, &Grip::number) != grips.end();
    };
    for (const Command& command : commands) {
        // The mouse goes on dragging after a reset, or after its body was removed.
        if (const auto* drag = std::get_if<Drag>(&command); drag != nullptr && !holds(drag->handle)) continue;
        guarded([&] { recorder_->apply(command); });
    }
}

void RunLoop::reconcile() {
    if (!std::exchange(stale_, false)) return;
    Scene target = rebuilds_.reachable(recorder_->scene());
    for (std::string& error : rebuilds_.takeErrors()) mailbox_.notify(Notice::Kind::EditFailed, std::move(error));
    if (target.events != recorder_->take()->start().events) {
        gestures_ = {};
        recorder_->restart(target);
    } else if (recorder_->editable()) {
        gestures_.holdColliders(target, recorder_->scene());
        const int version = recorder_->version();
        recorder_->edit(target);
        if (recorder_->version() != version) posingSteps_ = mostPosingSteps;
    }
}

void RunLoop::pause() {
    playing_ = false;
    posingSteps_ = 0;
    const std::scoped_lock lock(mailbox_.mutex);
    // A later request to play stands.
    if (mailbox_.plays == plays_) mailbox_.status.playing = false;
}

void RunLoop::takeCharge() {
    // A long seek is not waited for: the user acts on what is shown.
    recorder_->continueSeek();
    if (recorder_->replaying()) stale_ = true;
    recorder_->cut();
    posingSteps_ = mostPosingSteps;
}

void RunLoop::open(int load, const std::shared_ptr<Recorder>& recorder, const std::shared_ptr<const Scene>& edited) {
    {
        const std::scoped_lock lock(mailbox_.mutex);
        if (load != mailbox_.load) return;
    }
    earlierCuts_ += recorder_->cuts() + 1;
    recorder_ = recorder;
    ++loads_;
    gestures_ = {};
    failure_.clear();
    meanStepMilliseconds_ = 0;
    posingSteps_ = 0;
    if (recorder_->replaying()) playing_ = false;
    rebuilds_.aimAt(edited);
    stale_ = true;
    publishedVersion_ = -1;
    publish([&] {
        mailbox_.status.opened = edited;
        if (load == mailbox_.load) mailbox_.status.loading = false;
        if (recorder_->replaying()) mailbox_.status.playing = false;
    });
}

void RunLoop::follow(int loads, const std::shared_ptr<const Scene>& edited, std::optional<int> pushed, double sentAt) {
    if (loads != loads_) return;
    if (pushed) {
        submit(loads, MoveCollider{*pushed, edited->environment.colliders.at(*pushed).placement}, sentAt);
    } else {
        if (edited->environment.colliders != rebuilds_.aim().environment.colliders) gestures_.dropColliders();
        stale_ = true;
        takeCharge();
    }
    rebuilds_.aimAt(edited);
}

void RunLoop::submit(int loads, const Command& command, double sentAt) {
    if (loads != loads_) return;
    // Letting go of nothing is no reason to cut a take.
    if (recorder_->replaying() && (std::holds_alternative<Drag>(command) || std::holds_alternative<Release>(command)) &&
        recorder_->state().mode == Mode::Dynamic) {
        return;
    }
    takeCharge();
    reconcile();
    apply(gestures_.add(command, sentAt));
}

void RunLoop::stopBuilding() {
    rebuilds_.hold();
    stale_ = true;
}

void RunLoop::stepOnce() {
    finishSeek();
    stale_ = stale_ || !gestures_.empty();
    apply(gestures_.finish());
    reconcile();
    step(wallSeconds());
    finishSeek();
    publish();
}

void RunLoop::finishSeek() {
    while (recorder_->seeking()) {
        progress_.check();
        continueSeek();
    }
}

void RunLoop::reset() {
    gestures_ = {};
    failure_.clear();
    recorder_->restart(rebuilds_.reachable(recorder_->scene()));
    stale_ = true;
    posingSteps_ = mostPosingSteps;
}

void RunLoop::seek(double time) {
    stale_ = stale_ || !gestures_.empty();
    apply(gestures_.finish());
    reconcile();
    failure_.clear();
    posingSteps_ = 0;
    recorder_->seek(time);
}

void RunLoop::resume() {
    finishSeek();
    takeCharge();
}

void RunLoop::publish(const std::function<void()>& alsoUnderLock) {
    std::shared_ptr<const Snapshot> fresh;
    if (std::exchange(publishedVersion_, recorder_->version()) != recorder_->version()) {
        fresh = std::make_shared<const Snapshot>(recorder_->snapshot());
    }
    {
        const std::scoped_lock lock(mailbox_.mutex);
        if (alsoUnderLock) alsoUnderLock();
        if (fresh) mailbox_.snapshot = fresh;
        mailbox_.take = recorder_->take();
        describe(mailbox_.status, *mailbox_.snapshot);
    }
    if (fresh && options_.onSnapshot) options_.onSnapshot(fresh);
}

void RunLoop::reportIdle() {
    const bool settled = !stale_ && !recorder_->seeking() && gestures_.empty() && !rebuilds_.busy() &&
                         (!stepping() || (playing_ && pauseAt_ == Mailbox::never));
    const std::scoped_lock lock(mailbox_.mutex);
    mailbox_.status.idle = settled && mailbox_.requests.empty() && !mailbox_.status.loading;
    mailbox_.changed.notify_all();
}

void RunLoop::describe(SimulatorStatus& status, const Snapshot& snapshot) const {
    status.loads = loads_;
    status.replaying = recorder_->replaying();
    status.mode = snapshot.mode;
    status.time = snapshot.time;
    status.takeSeconds = recorder_->take()->seconds();
    status.takes = earlierCuts_ + recorder_->cuts();
    status.stepMilliseconds = meanStepMilliseconds_;
    status.pace = meanInterval_ > 0 ? std::min(snapshot.scene->environment.timeStep / meanInterval_, speed_) : speed_;
    status.unknowns = 0;
    for (const BodySnapshot& body : snapshot.bodies) status.unknowns += body.model->unknowns;
    status.building = rebuilds_.busy();
    if (!status.building && !status.loading) {
        status.stage.clear();
        status.progress = 0;
    }
    status.failure = failure_;
}

}  // namespace supple
