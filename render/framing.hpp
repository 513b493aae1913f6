#pragma once

#include <memory>
#include <span>

#include "render/camera.hpp"

namespace supple {

struct Snapshot;

/// The world box of the bodies with the whole of their clips, and of those colliders that are not much larger than
/// they are: what "frame all" shows.
Bounds subjectBounds(const Snapshot& snapshot);

/// The world box of one collider; empty for a plane.
Bounds colliderBounds(const Snapshot& snapshot, int collider);

/// Keeps the subject of every snapshot in the picture. It looks as `direction` does: by default, a three-quarter view.
Camera frameMotion(std::span<const std::shared_ptr<const Snapshot>> snapshots, const Camera::Pixel& viewport,
                   const Camera& direction = {});

}  // namespace supple
