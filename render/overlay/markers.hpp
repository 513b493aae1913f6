#pragma once

#include "render/camera.hpp"
#include "render/view_options.hpp"

namespace supple {

class Canvas;
struct Snapshot;

/// Draws the overlays that are seen through the bodies (cubature points, contacts, frames, probes and handles), and
/// then the caller's sketch.
void drawMarkers(const Snapshot& snapshot, const Camera& camera, const ViewOptions& options, Canvas& canvas);

}  // namespace supple
