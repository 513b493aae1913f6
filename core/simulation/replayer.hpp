#pragma once

#include <memory>

#include "core/simulation/recording.hpp"
#include "core/simulation/world.hpp"

namespace supple {

/// Gets any moment of a recording, simulating again from a checkpoint what is not stored.
class Replayer {
public:
    Replayer(std::shared_ptr<Recording> recording, std::shared_ptr<ModelCache> models, Progress progress);

    /// The first moment to have reached `time`, or the last of the take. It takes at most one step towards it, and
    /// returns null while there are more to take.
    Recording::MomentPointer approach(double time);

private:
    void startFrom(const Recording::MomentPointer& checkpoint);
    void advance();

    std::shared_ptr<Recording> recording_;
    std::shared_ptr<ModelCache> models_;
    Progress progress_;
    std::unique_ptr<World> world_;
    Recording::MomentPointer latest_;    ///< Where the world is.
    Recording::MomentPointer previous_;  ///< The step before, which playback needs to interpolate.
};

}  // namespace supple
