#pragma once

#include "core/export/gltf/materials.hpp"
#include "core/export/skin/baked_skin.hpp"

namespace supple {

/// Adds an actor's surface with its weights, materials and morph targets, and returns the mesh's index.
int addMesh(GltfFile& file, GltfMaterials& materials, const Actor& actor, const BakedSkin& skin);

}  // namespace supple
