#pragma once

#include "core/base/progress.hpp"
#include "core/io/gltf/gltf_document.hpp"
#include "core/io/mesh/source.hpp"

namespace supple {

/// Where one of the file's nodes went in a scene.
struct GltfPlace {
    int node = -1;
    int firstMorph = 0;
    int morphs = 0;
};

/// Adds the file's animations. A channel that cannot be played is a warning.
void addGltfClips(GltfDocument& document, const std::vector<GltfPlace>& places, SourceScene& scene,
                  const Progress& progress);

}  // namespace supple
