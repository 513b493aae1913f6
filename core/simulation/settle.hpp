#pragma once

#include "core/simulation/snapshot.hpp"

namespace supple {

/// The scene once its colliders have made their moves and its bodies have come to rest, or else some seconds later.
/// Its take and its events are left out. If nothing can touch, that is its start.
Snapshot settled(Scene scene, const Progress& progress);

}  // namespace supple
