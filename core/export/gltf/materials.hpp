#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/export/actor.hpp"
#include "core/export/gltf/gltf_file.hpp"
#include "core/io/gltf/gltf_materials.hpp"

namespace supple {

/// Adds materials, textures and images to a file, each only once.
class GltfMaterials {
public:
    GltfMaterials(GltfFile& file, const Progress& progress);

    /// The material of a part of an actor's surface: the original if it came from glTF, and otherwise as it is drawn.
    int add(const Actor& actor, const SurfacePart& part);

private:
    struct Mapping {
        GltfDocument& source;
        GltfMapping baked;            ///< Into the surface's texture coordinates,
        bool hasCoordinates = false;  ///< if it has any.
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
    std::map<std::pair<const GltfDocument*, std::size_t>, int> copiedImages_;
    std::map<std::filesystem::path, GltfDocument> sources_;
    std::set<std::filesystem::path> unreadable_;
};

}  // namespace supple
