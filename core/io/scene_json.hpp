#pragma once

#include <filesystem>

#include "core/io/json.hpp"
#include "core/scene/scene.hpp"

namespace supple {

class MeshLibrary;

/// Where a scene's files come from.
struct ReadContext {
    std::filesystem::path folder;  ///< Absolute; relative paths start here.
    MeshLibrary& meshes;
};

// Each reader checks its value and loads the meshes that it names. It gives back exactly what its writer was given.
// `folder` is the absolute folder of the file being written.

Scene readScene(const JsonValue& value, const ReadContext& context);
Json toJson(const Scene& scene, const std::filesystem::path& folder);

BodySpec readBody(const JsonValue& value, const ReadContext& context);
Json toJson(const BodySpec& body, const std::filesystem::path& folder);

/// An object with the scene's keys `gravity`, `time_step`, `integrator` and `colliders`, and no others.
Environment readEnvironment(const JsonValue& value, const ReadContext& context);
Json toJson(const Environment& environment, const std::filesystem::path& folder);

ColliderSpec readCollider(const JsonValue& value, const ReadContext& context);
Json toJson(const ColliderSpec& collider, const std::filesystem::path& folder);

Stroke readStroke(const JsonValue& value);
Json toJson(const Stroke& stroke);

LocalFrame readLocalFrame(const JsonValue& value);
Json toJson(const LocalFrame& frame);

Placement readPlacement(const JsonValue& value);
Json toJson(const Placement& placement);

Zone readZone(const JsonValue& value);
Json toJson(const Zone& zone);

}  // namespace supple
