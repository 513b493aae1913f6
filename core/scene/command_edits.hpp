#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/scene/scene.hpp"

namespace supple {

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
void applyEdit(Scene& scene, const Command& edit);

/// The edits that turn one body into another.
std::vector<Command> differences(const BodySpec& from, const BodySpec& to);

/// The edits that turn one scene into another, apart from their events and takes. Bodies are matched by name, except
/// that one which keeps its place and shape under a new name is renamed.
std::vector<Command> differences(const Scene& from, const Scene& to);

}  // namespace supple
