#pragma once

#include <filesystem>
#include <optional>

#include "core/io/mesh_reader.hpp"
#include "core/scene/scene.hpp"

namespace supple {

/// A bare model as a body: named after its file, upright, of a plausible size, centred a little above y = 0, and as
/// soft as it can be while it still stands.
BodySpec defaultBody(const std::filesystem::path& path, const ImportedMesh& mesh);

/// Says so if that body was not given the size that its file states.
void warnIfRescaled(const BodySpec& body, const ImportedMesh& mesh, const Progress& progress);

/// That body over a floor at y = 0.
Scene defaultScene(const std::filesystem::path& path, const ImportedMesh& mesh);

/// To two significant digits, as a person would have typed it.
double roundedAsTyped(double value);

/// The stiffness damping, in seconds, with which a body of `size` metres comes to rest in a few bounces.
double usualDamping(double size);

/// The box around a body at its starting placement. Here and below, the body's meshes must be loaded.
Bounds startingBounds(const BodySpec& body);

/// The longest side of the body's box in rest space, in metres.
double bodySize(const BodySpec& body);

/// Scales the body, with its regions, paint, pins, loads, frames and probes. The middle of its underside stays put.
void setBodySize(BodySpec& body, double metres);
/// The same for a body of a scene, with the zones of its attachments.
void setBodySize(Scene& scene, BodySpec& body, double metres);

/// The axis of the body's rest space that its placement turns upwards, or nothing if the body is tilted.
std::optional<UpAxis> upAxis(const BodySpec& body);

/// Turns the body so that `up` points upwards. The middle of its underside stays put.
void setUpAxis(BodySpec& body, UpAxis up);

/// Moves the body so that the middle of its underside is a little above the origin.
void centreAboveGround(BodySpec& body);

/// Lifts the body until it is a little above every level floor of `environment`, if it starts inside one.
void keepAboveFloor(BodySpec& body, const Environment& environment);

/// The Young's modulus in Pa at which the body, as it is placed, wobbles visibly and still carries its weight on Earth.
double standingModulus(const BodySpec& body);

}  // namespace supple
