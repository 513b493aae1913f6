#pragma once

#include "core/io/mesh_reader.hpp"
#include "core/scene/body_spec.hpp"
#include "core/scene/scan/tissues.hpp"

namespace supple {

/// A bare volume as a body: as `defaultBody`, but at its true size and with its guessed tissues. If those could not
/// carry their weight, all are stiffened by one factor.
BodySpec defaultVolumeBody(const std::filesystem::path& path, const ImportedMesh& mesh);

/// `shape`, which holds a volume, with the one read from `path`. It keeps its tissues if the file is the same, and gets
/// guessed ones if it is not. Throws InputError if they leave nothing.
MeshShape replacedVolume(const MeshShape& shape, const std::filesystem::path& path, const ImportedMesh& mesh,
                         const Progress& progress);

/// The tissues without what only serves to give a shape: every value then counts.
Tissues asStiffnessMap(Tissues tissues);

/// `shape`, which holds a volume, with these tissues and no surface.
MeshShape stiffnessMapOf(MeshShape shape, Tissues tissues);

/// Scales it with its body, about the origin of rest space.
void scaleStiffnessMap(MeshShape& map, double factor);

}  // namespace supple
