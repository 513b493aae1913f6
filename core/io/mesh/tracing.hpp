#pragma once

#include "core/io/mesh/flatten.hpp"
#include "core/io/mesh/listing.hpp"
#include "core/io/original_mesh.hpp"

namespace supple {

/// Finds a file's own vertices and polygons in the surface that was made of it. With no `listings`, the scene's meshes
/// are taken to have the file's numbering. Throws InputError with the cause.
OriginalMesh traceOriginal(const SourceScene& scene, const Flattened& flat, const std::vector<Listing>& listings);

}  // namespace supple
