#pragma once

#include <memory>

#include "core/simulation/snapshot.hpp"

namespace supple {

class ModelCache;
class Recording;

/// Reads any instant of a take, on a thread of the caller's choice. Later edits and resets do not affect it.
class Playback {
public:
    /// `Simulator::playback` makes one.
    Playback(const Recording& recording, std::shared_ptr<ModelCache> models);
    Playback(Playback&& other) noexcept;
    Playback& operator=(Playback&& other) noexcept;
    ~Playback();

    [[nodiscard]] double seconds() const;
    /// The instant `time`, interpolated between steps and held outside the take. What is no longer stored is simulated
    /// again, so ask in order of time. Throws Cancelled if `progress` is stopped.
    Snapshot at(double time, const Progress& progress = {});

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace supple
