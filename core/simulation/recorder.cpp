#include "core/simulation/recorder.hpp"

#include <algorithm>
#include <utility>

#include "core/scene/command_edits.hpp"
#include "core/simulation/frame_edits.hpp"

namespace supple {
namespace {

/// A checkpoint costs a factorisation and wakes sleeping bodies, but bounds the work of finding a dropped moment.
constexpr int stepsBetweenCheckpoints = 900;

/// Keeps the recorder's own scene up with a command. An edit can fit the world and not this scene, if it is about
/// something that the scene's events brought in.
void follow(Scene& scene, const Command& command) {
    if (!isEdit(command) || editsFrames(command)) return;
    try {
        applyEdit(scene, command);
    } catch (const InputError&) {
        return;
    }
}

}  // namespace

Recorder::Recorder(Setting setting, const Scene& scene, std::shared_ptr<Recording> earlier)
    : setting_(std::move(setting)), take_(std::move(earlier)) {
    if (take_) state_ = State::Preview;
    begin(scene);
}

void Recorder::begin(const Scene& scene) {
    const Mode mode = moment_ ? moment_->mode : Mode::Dynamic;
    Scene recorded = scene;
    recorded.take.emplace();
    world_ = std::make_unique<World>(recorded, setting_.progress, setting_.models);
    scene_ = scene;
    if (state_ != State::Preview) {
        state_ = State::Live;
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
    if (state_ == State::Preview) state_ = State::Replay;
    begin(scene);
}

void Recorder::edit(const Scene& scene) {
    const std::vector<Command> edits = differences(scene_, scene);
    if (edits.empty()) return;
    // Before the first step there is nothing to carry over, and a replay need not build the models in between.
    if (state_ == State::Preview || (world_->steps() == 0 && moment_->grips.empty())) {
        begin(scene);
        return;
    }
    for (const Command& command : edits) {
        try {
            record(command);
        } catch (const InputError& error) {
            setting_.progress.warn(error.what());
        }
    }
    scene_ = scene;
    capture();
}

void Recorder::apply(const Command& command) {
    record(command);
    follow(scene_, command);
    capture();
}

void Recorder::record(const Command& command) {
    world_->apply(command);
    take_->add({.time = world_->time(), .command = command});
}

void Recorder::step() {
    if (replaying()) {
        sought_ = state_ == State::Preview ? 0 : moment_->clock.time() + moment_->scene->environment.timeStep;
        return;
    }
    try {
        world_->step();
    } catch (const SimulationError&) {
        // The solver remembers the attempt, and a replay will not have made it.
        if (!moment_->checkpoint) take_->add({.time = world_->time(), .command = Checkpoint{}});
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
    moment_ = std::make_shared<const Moment>(world_->moment());
    models_ = world_->models();
    if (state_ == State::Live) take_->store(moment_);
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
    if (const auto moment = replayer_->approach(time)) {
        show(moment);
        return;
    }
    const auto nearest = take_->momentUpTo(time);
    const bool closer = !moment_->clock.reached(nearest->clock.time()) || moment_->clock.reached(time);
    if (closer || state_ == State::Preview) show(nearest);
    sought_ = time;
}

void Recorder::show(const Recording::MomentPointer& moment) {
    models_ = moment->models(*setting_.models, setting_.progress);
    moment_ = moment;
    ++version_;
    if (state_ == State::Preview) world_.reset();
    state_ = world_ && moment->clock.steps() == world_->steps() ? State::Live : State::Replay;
    if (!world_ && moment->clock.reached(take_->seconds())) cut();
}

void Recorder::cut() {
    sought_.reset();
    if (state_ == State::Live) return;
    if (state_ == State::Preview) {
        restart(Scene(scene_));
        return;
    }
    world_ = std::make_unique<World>(*moment_, setting_.progress, setting_.models);
    take_->cut(moment_->clock);
    replayer_.reset();
    state_ = State::Live;
    stepsSinceCheckpoint_ = 0;
    ++cuts_;
    scene_ = take_->start();
    for (const Event& event : take_->events()) follow(scene_, event.command);
    // No mouse holds the take's handles now, but those of a pose are part of it.
    if (moment_->mode == Mode::Dynamic && !moment_->grips.empty()) record(Release{.handle = Release::all});
    apply(Checkpoint{});
}

}  // namespace supple
