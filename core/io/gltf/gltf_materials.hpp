#pragma once

#include "core/base/progress.hpp"
#include "core/geometry/surface.hpp"
#include "core/io/gltf/gltf_document.hpp"

namespace supple {

/// How a texture lies on a mesh.
struct GltfMapping {
    int coordinates = 0;  ///< Which set.
    Eigen::Affine2d transform = Eigen::Affine2d::Identity();

    /// That of one use of a texture, with its KHR_texture_transform.
    static GltfMapping ofTexture(const Json& use);
    /// The one that a surface's own coordinates get: that of the colour, or else of some other texture.
    static GltfMapping ofMaterial(const Json& material);
    /// From the coordinates that `baked` gives to those of this one.
    [[nodiscard]] Eigen::Affine2d after(const GltfMapping& baked) const;
};

/// With any KHR_materials_pbrSpecularGlossiness turned into a metallic-roughness material that is not metal.
Json withMetallicRoughness(Json material);

/// Reads how materials look, decoding each image once.
class GltfLooks {
public:
    GltfLooks(GltfDocument& document, const Progress& progress) : document_(document), progress_(progress) {}

    /// `material` is as from `withMetallicRoughness`.
    SurfacePart read(const Json& material);

private:
    /// Null if there is none, and with a warning if it cannot be had.
    std::shared_ptr<const Image> imageOf(const Json& use);
    TextureLayer layerOf(const Json& use, const GltfMapping& baked);

    GltfDocument& document_;
    const Progress& progress_;
    std::map<int, std::shared_ptr<const Image>> images_;
};

}  // namespace supple
