#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "core/export/actor.hpp"
#include "core/export/gltf/gltf_file.hpp"

namespace supple {

class SourceGltf;

/// Adds materials, textures and images to a file, each only once.
class GltfMaterials {
public:
    GltfMaterials(GltfFile& file, const Progress& progress);
    ~GltfMaterials();
    GltfMaterials(const GltfMaterials&) = delete;
    GltfMaterials& operator=(const GltfMaterials&) = delete;

    /// The material of a part of an actor's surface: the original if it came from glTF, and otherwise as it is drawn.
    int add(const Actor& actor, const SurfacePart& part);

private:
    /// Which of the original's texture coordinates the surface has, or -1 for none.
    struct Mapping {
        SourceGltf& source;
        int coordinates = 0;
    };

    [[nodiscard]] Json asDrawn(const Actor& actor, const SurfacePart& part);
    [[nodiscard]] std::optional<Json> original(const Actor& actor, const SurfacePart& part);
    [[nodiscard]] Json copied(const Json& object, const Mapping& mapping);
    [[nodiscard]] std::optional<Json> copiedTextureUse(const Json& use, const Mapping& mapping);
    int addOnce(const char* list, const Json& item);
    int addImage(const std::string& bytes);

    GltfFile& file_;
    const Progress& progress_;
    std::map<std::string, int> added_;  ///< By list and content.
    std::map<const Image*, int> encoded_;
    std::map<std::pair<const SourceGltf*, std::size_t>, int> copiedImages_;
    std::map<std::filesystem::path, std::unique_ptr<SourceGltf>> sources_;  ///< Null for one that cannot be read.
};

}  // namespace supple
