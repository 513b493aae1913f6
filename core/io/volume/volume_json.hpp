#pragma once

#include "core/io/json.hpp"
#include "core/io/scene_json.hpp"

namespace supple {

enum class VolumeUse : std::uint8_t { Shape, StiffnessMap };

/// Completes `shape`, which has the file and the scale of an object with the key `volume`, from its other keys.
MeshShape readVolumeShape(const JsonValue& value, MeshShape shape, const ReadContext& context, VolumeUse use);

/// Adds to such an object all that it needs beside the path.
void writeTissues(const MeshShape& shape, VolumeUse use, Json& json);

/// Throws InputError if a label of the body's shape names a law that is not the body's.
void checkLabelLaws(const JsonValue& body, Law law);

}  // namespace supple
