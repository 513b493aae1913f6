#pragma once

#include <filesystem>

#include "core/io/scene_json.hpp"

namespace supple {

// As in scene_json.hpp, each reader gives back exactly what its writer was given.

/// An object with one key that names the command, and others that say what it acts on.
Command readCommand(const JsonValue& value, const ReadContext& context);
Json toJson(const Command& command, const std::filesystem::path& folder);

/// Reads the keys `auto_frames`, `events` and `take` of a scene.
void readTimeline(const JsonValue& value, const ReadContext& context, Scene& scene);
/// Adds those of them that the scene needs.
void writeTimeline(const Scene& scene, const std::filesystem::path& folder, Json& json);

/// Where a body keeps one of `bodyFields`.
nlohmann::json_pointer<std::string> pointerTo(std::string_view field);

}  // namespace supple
