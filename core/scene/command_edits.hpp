#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/scene/scene.hpp"

namespace supple {

/// The handles of a scene's own events are numbered from here on, so that they never meet the mouse's.
constexpr int scriptedHandles = 1'000'000;

/// One of a body's values that can be set on its own.
struct BodyField {
    std::string_view name;  ///< Its key in a scene file, such as "material.young".
    bool (*equal)(const BodySpec& a, const BodySpec& b);
    void (*copy)(const BodySpec& from, BodySpec& to);
};

/// Together they cover all of BodySpec.
std::span<const BodyField> bodyFields();

/// Whether `command` changes the scene, and not just its motion.
bool isEdit(const Command& command);

/// Applies an edit. Those of frames must first be turned into others by `resolve`, which knows the model. Throws
/// InputError, and changes nothing, if the edit names something that is not there.
void applyEdit(Scene& scene, const Command& command);

/// The scene that a take began with, or the scene itself if it has no take. The result has none.
Scene startOfTake(const Scene& scene);

/// The edit that turns one body into another. It has no fields if they are equal.
SetBody difference(const BodySpec& from, const BodySpec& to);

/// The index in `from` of body number `body` of `to`, or -1 if it is new. Bodies are matched by name, except that one
/// which keeps its place and shape under a new name was renamed.
int predecessor(const Scene& from, const Scene& to, int body);

/// The edits that turn one scene into another, apart from their events and takes.
std::vector<Command> differences(const Scene& from, const Scene& to);

}  // namespace supple
