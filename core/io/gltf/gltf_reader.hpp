#pragma once

#include "core/base/progress.hpp"
#include "core/io/gltf/gltf_document.hpp"
#include "core/io/mesh/source.hpp"

namespace supple {

/// The file's default scene, with what VRM 0.x or 1.0 says of its bones. Throws InputError with the cause.
SourceScene readGltf(GltfDocument& document, const Progress& progress);

/// Only its nodes and their clips.
SourceScene readGltfSkeleton(GltfDocument& document, const Progress& progress);

}  // namespace supple
