#pragma once

#include <vector>

#include "core/scene/scene.hpp"

namespace supple {

/// The handles of a scene's own events are numbered from here on, so that they never meet the mouse's.
constexpr int scriptedHandles = 1'000'000;

/// Whether `command` changes the scene, and not just its motion.
bool isEdit(const Command& command);

/// Applies an edit. Those of frames need the model, and are left to `editFrames`. Throws
/// InputError, and changes nothing, if the edit names something that is not there.
void applyEdit(Scene& scene, const Command& command);

/// The scene that a take began with, or the scene itself if it has no take. The result has none.
Scene startOfTake(const Scene& scene);

/// The edit that turns one body into another. It has no fields if they are equal.
SetBody difference(const BodySpec& from, const BodySpec& to);
/// The same for all but the colliders.
SetWorld difference(const Environment& from, const Environment& to);

/// The index in `from` of body number `body` of `to`, or -1 if it is new. Bodies are matched by name, except that one
/// which keeps its place and shape under a new name was renamed.
int predecessor(const Scene& from, const Scene& to, int body);

/// The edits that turn one scene into another, apart from their events and takes.
std::vector<Command> differences(const Scene& from, const Scene& to);

}  // namespace supple
