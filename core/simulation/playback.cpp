#include "core/simulation/playback.hpp"

#include "core/simulation/replayer.hpp"

namespace supple {

struct Playback::Parts {
    std::shared_ptr<Recording> recording;
    std::shared_ptr<ModelCache> models;
    std::stop_source stop;  ///< The replayer's. It outlives a call, so each call's own request is passed on to it.
    std::optional<Replayer> replayer;
    Snapshot before;  ///< These two are the steps around the last time asked for.
    Snapshot after;

    Recording::StatePointer stateAt(double time, const Progress& progress) {
        if (!replayer || stop.stop_requested()) {
            stop = {};
            replayer.emplace(recording, models, Progress{.stop = stop.get_token()});
        }
        const std::stop_callback passOn(progress.stop, [this] { stop.request_stop(); });
        Recording::StatePointer state;
        while (!state) {
            progress.check();
            state = replayer->approach(time);
        }
        return state;
    }

    void surround(double time, const Progress& progress) {
        const auto snapshotOf = [&](const WorldState& state) {
            return state.snapshot(state.models(*models, progress));
        };
        const auto later = stateAt(time, progress);
        if (after.scene && after.step == later->clock.steps()) return;
        Snapshot next = snapshotOf(*later);
        if (after.scene && after.step + 1 == next.step) {
            before = std::move(after);
        } else {
            before = snapshotOf(*stateAt(later->clock.previousTime(), progress));
        }
        after = std::move(next);
    }
};

Playback::Playback(const Recording& recording, std::shared_ptr<ModelCache> models) : parts_(std::make_unique<Parts>()) {
    parts_->recording = std::make_shared<Recording>(recording);
    parts_->models = std::move(models);
}

Playback::Playback(Playback&& other) noexcept = default;
Playback& Playback::operator=(Playback&& other) noexcept = default;
Playback::~Playback() = default;

double Playback::seconds() const {
    return parts_->recording->seconds();
}

Snapshot Playback::at(double time, const Progress& progress) {
    parts_->surround(time, progress);
    constexpr double rounding = 1e-9;
    return time > parts_->after.time - rounding ? parts_->after : between(parts_->before, parts_->after, time);
}

}  // namespace supple
