#pragma once

#include "core/simulation/snapshot.hpp"
#include "core/solver/verify.hpp"

namespace supple {

/// The scene once its colliders have made their moves and its bodies have come to rest, or else some seconds later.
/// Its take and its events are left out. If nothing can touch, that is its start.
Snapshot settled(Scene scene, const Progress& progress);

/// What its drives and attachments do to a body at that instant.
Exertions exertionsOn(const Snapshot& snapshot, int body);

}  // namespace supple
