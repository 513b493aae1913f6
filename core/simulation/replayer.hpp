#pragma once

#include <memory>

#include "core/simulation/recording.hpp"
#include "core/simulation/world.hpp"

namespace supple {

/// Gets any state of a recording, simulating again from a checkpoint what is not stored.
class Replayer {
public:
    Replayer(std::shared_ptr<Recording> recording, std::shared_ptr<ModelCache> models, Progress progress);

    /// The first state to have reached `time`, or the last of the take. It takes at most one step towards it, and
    /// returns null while there are more to take.
    Recording::StatePointer approach(double time);

private:
    void startFrom(const Recording::StatePointer& checkpoint);
    void advance();

    std::shared_ptr<Recording> recording_;
    std::shared_ptr<ModelCache> models_;
    Progress progress_;
    std::unique_ptr<World> world_;
    Recording::StatePointer latest_;    ///< Where the world is.
    Recording::StatePointer previous_;  ///< The step before, which playback needs to interpolate.
};

}  // namespace supple
