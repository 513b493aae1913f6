#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/scene/scene.hpp"
#include "core/solver/solver.hpp"

namespace supple {

struct BodySnapshot {
    std::shared_ptr<const Model> model;
    Coefficients position;
    std::vector<Vec3> probes;  ///< World displacements since time 0, in the order of the body's probes.
    Energies energies;
    bool asleep = false;
};

/// One instant of a simulation: all that a picture or a report needs. Immutable once published.
struct Snapshot {
    double time = 0;  ///< s
    int step = 0;
    std::shared_ptr<const Scene> scene;  ///< With the edits made so far.
    std::vector<BodySnapshot> bodies;    ///< In the scene's order.
    std::vector<Pose> colliders;         ///< Likewise.
    std::vector<Handle> handles;
    std::vector<Touch> touches;
};

}  // namespace supple
