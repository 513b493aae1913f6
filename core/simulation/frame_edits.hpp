#pragma once

#include "core/simulation/snapshot.hpp"

namespace supple {

/// The radius, in metres, of a frame that is inserted without one.
double defaultFrameRadius(const Model& model);

/// Whether PinFrame has put a pin on the frame at the rest point `frame`.
bool framePinned(const BodyDesign& design, const Vec3& frame);

/// Whether a command is one for `editFrames`.
bool editsFrames(const Command& command);

/// Applies an edit of frames, using the models and poses of `now`. Throws InputError, and changes nothing, if it
/// cannot.
void editFrames(Scene& scene, const Command& command, const Snapshot& now);

}  // namespace supple
