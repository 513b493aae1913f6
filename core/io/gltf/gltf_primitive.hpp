#pragma once

#include "core/io/gltf/gltf_materials.hpp"
#include "core/io/mesh/source.hpp"

namespace supple {

/// One primitive of a mesh, with `mapping` baked into its texture coordinates. Points and lines give no triangles.
SourceMesh readPrimitive(GltfDocument& document, const Json& primitive, const GltfMapping& mapping);

}  // namespace supple
