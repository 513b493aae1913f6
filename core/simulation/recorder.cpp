#include "core/simulation/recorder.hpp"

#include <algorithm>
#include <utility>

#include "core/format/edits.hpp"

namespace supple {
namespace {

/// A checkpoint costs a factorisation and wakes sleeping bodies, but bounds the work of finding a dropped state.
constexpr int stepsBetweenCheckpoints = 900;

}  // namespace

Recorder::Recorder(Setting setting, const Scene& scene, std::shared_ptr<Recording> earlier)
    : setting_(std::move(setting)), take_(std::move(earlier)) {
    if (take_) phase_ = Phase::Preview;
    begin(scene);
}

void Recorder::begin(const Scene& scene) {
    const Mode mode = shown_ ? shown_->mode : Mode::Dynamic;
    Scene recorded = scene;
    recorded.take.emplace();
    world_ = std::make_unique<World>(recorded, setting_.progress, setting_.models);
    if (phase_ != Phase::Preview) {
        phase_ = Phase::Live;
        take_ = std::make_shared<Recording>(scene, setting_.takeBytes);
        replayer_.reset();
        sought_.reset();
        stepsSinceCheckpoint_ = 0;
        ++cuts_;
        if (mode != Mode::Dynamic) record(SetMode{.mode = mode});
    }
    capture();
}

void Recorder::restart(const Scene& scene) {
    if (phase_ == Phase::Preview) phase_ = Phase::Replay;
    begin(scene);
}

void Recorder::edit(const Scene& wanted) {
    const std::vector<Command> edits = differences(scene(), wanted);
    if (edits.empty()) return;
    // Before the first step there is nothing to carry over, and a replay need not build the models in between.
    if (phase_ == Phase::Preview || (world_->steps() == 0 && shown_->grips.empty())) {
        begin(wanted);
        return;
    }
    for (const Command& command : edits) {
        try {
            record(command);
        } catch (const InputError& error) {
            setting_.progress.warn(error.what());
        }
    }
    capture();
}

void Recorder::apply(const Command& command) {
    record(command);
    capture();
}

void Recorder::record(const Command& command) {
    world_->apply(command);
    take_->add({.time = world_->time(), .command = command});
}

void Recorder::step() {
    if (replaying()) {
        sought_ = phase_ == Phase::Preview ? 0 : shown_->clock.time() + shown_->scene->environment.timeStep;
        return;
    }
    try {
        world_->step();
    } catch (const SimulationError&) {
        // The solver remembers the attempt, and a replay will not have made it.
        if (!shown_->checkpoint) take_->add({.time = world_->time(), .command = Checkpoint{}});
        world_->apply(Checkpoint{});
        capture();
        throw;
    }
    stepMilliseconds_ = world_->stepMilliseconds();
    if (++stepsSinceCheckpoint_ >= stepsBetweenCheckpoints) {
        record(Checkpoint{});
        stepsSinceCheckpoint_ = 0;
    }
    capture();
}

void Recorder::capture() {
    shown_ = std::make_shared<const WorldState>(world_->state());
    models_ = world_->models();
    if (phase_ == Phase::Live) take_->store(shown_);
    ++version_;
}

void Recorder::seek(double time) {
    sought_ = std::max(time, 0.0);
}

void Recorder::continueSeek() {
    if (!sought_) return;
    if (!replayer_) replayer_.emplace(take_, setting_.models, setting_.progress);
    // A seek that throws is given up.
    const double time = *std::exchange(sought_, std::nullopt);
    if (const auto state = replayer_->approach(time)) {
        show(state);
        return;
    }
    const auto nearest = take_->stateUpTo(time);
    const bool closer = !shown_->clock.reached(nearest->clock.time()) || shown_->clock.reached(time);
    if (closer || phase_ == Phase::Preview) show(nearest);
    sought_ = time;
}

void Recorder::show(const Recording::StatePointer& state) {
    models_ = state->models(*setting_.models, setting_.progress);
    shown_ = state;
    ++version_;
    if (phase_ == Phase::Preview) world_.reset();
    phase_ = world_ && state->clock.steps() == world_->steps() ? Phase::Live : Phase::Replay;
    if (!world_ && state->clock.reached(take_->seconds())) cut();
}

void Recorder::cut() {
    sought_.reset();
    if (phase_ == Phase::Live) return;
    if (phase_ == Phase::Preview) {
        restart({.environment = scene().environment, .bodies = scene().bodies, .events = take_->start().events});
        return;
    }
    world_ = std::make_unique<World>(*shown_, setting_.progress, setting_.models);
    take_->cut(shown_->clock);
    replayer_.reset();
    phase_ = Phase::Live;
    stepsSinceCheckpoint_ = 0;
    ++cuts_;
    // No mouse holds the take's handles now, but those of a pose are part of it.
    if (shown_->mode == Mode::Dynamic && !shown_->grips.empty()) record(Release{.handle = Release::all});
    apply(Checkpoint{});
}

}  // namespace supple
