#pragma once

#include "core/export/reel.hpp"

namespace supple {

/// The first body whose mesh has a skeleton, or -1.
int firstCharacter(const Scene& scene);

/// The names of the clips of a body's mesh.
std::vector<std::string> clipsOf(const BodySpec& body);

/// Throws InputError unless each of `clips` names a clip of the body's mesh, or a file.
void checkClips(const BodySpec& body, const std::vector<std::string>& clips);

/// A section for each clip, played by that body alone among the scene's colliders. A cycle is played once, with flesh
/// that repeats, and any other clip to its end. Throws InputError or SimulationError.
Reel reelOfClips(const Scene& scene, int body, const std::vector<std::string>& clips, const Progress& progress = {});

}  // namespace supple
