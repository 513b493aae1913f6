#include "core/simulation/replayer.hpp"

#include <algorithm>
#include <utility>

namespace supple {

Replayer::Replayer(std::shared_ptr<Recording> recording, std::shared_ptr<ModelCache> models, Progress progress)
    : recording_(std::move(recording)), models_(std::move(models)), progress_(std::move(progress)) {}

Recording::StatePointer Replayer::approach(double time) {
    time = std::clamp(time, 0.0, recording_->seconds());
    if (auto stored = recording_->stateAt(time)) return stored;
    for (const auto& recent : {latest_, previous_}) {
        if (recent && recent->clock.justReached(time)) return recent;
    }

    const auto checkpoint = recording_->checkpointUpTo(time);
    const bool onTheWay = latest_ && !latest_->clock.reached(time) &&
                          (!checkpoint || checkpoint->clock.steps() <= latest_->clock.steps());
    if (onTheWay) {
        advance();
    } else {
        startFrom(checkpoint);
    }
    latest_ = std::make_shared<const WorldState>(world_->state());
    recording_->store(latest_);
    return latest_->clock.reached(time) ? latest_ : nullptr;
}

// Both of these leave `latest_` null if they throw, so that a world which is half way is not used again.

void Replayer::startFrom(const Recording::StatePointer& checkpoint) {
    latest_.reset();
    if (checkpoint) {
        world_ = std::make_unique<World>(*checkpoint, progress_, models_);
        return;
    }
    Scene scene = recording_->start();
    scene.take = Take{.events = recording_->events()};
    std::erase_if(scene.take->events, [](const Event& event) { return !StepClock().reached(event.time); });
    world_ = std::make_unique<World>(scene, progress_, models_);
}

void Replayer::advance() {
    previous_ = std::exchange(latest_, nullptr);
    StepClock after = previous_->clock;
    after.tick(world_->scene().environment.timeStep);
    world_->step();
    for (const Event& event : recording_->eventsBetween(previous_->clock, after)) world_->applyOrWarn(event);
}

}  // namespace supple
