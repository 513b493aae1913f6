#pragma once

#include "core/simulation/snapshot.hpp"

namespace supple {

/// The radius, in metres, of a frame that is inserted without one.
double defaultFrameRadius(const Model& model);

/// Whether PinFrame has put a pin on the frame at the rest point `frame`.
bool framePinned(const BodyDesign& design, const Vec3& frame);

/// Whether `resolve` has anything to do.
bool editsFrames(const Command& command);

/// Turns an edit of frames into a change of values in `scene`, using the models and poses of `now`. Other commands come
/// back as they are. Throws InputError if it cannot be done.
Command resolve(const Command& command, const Scene& scene, const Snapshot& now);

}  // namespace supple
