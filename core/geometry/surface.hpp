#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/mesh.hpp"

namespace supple {

/// 8-bit sRGB with alpha, top row first.
struct Image {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> rgba;
};

using UvTransform = Eigen::Matrix<float, 2, 3>;

/// A texture beside that of the colour, which may lie otherwise on the same coordinates.
struct TextureLayer {
    std::shared_ptr<const Image> image;
    UvTransform transform = UvTransform::Identity();
};

/// How a run of triangles looks.
struct SurfacePart {
    int firstTriangle = 0;
    int triangleCount = 0;
    std::string name;
    std::optional<Vec3f> colour;  ///< Linear RGB; absent when the file gives none.
    float roughness = 0.5F;
    std::shared_ptr<const Image> texture;
    float cutoff = 0;        ///< Where the texture's alpha is less, there is a hole.
    TextureLayer normalMap;  ///< Not sRGB. Its green points up the image.
    float bumpiness = 1;
    Vec3f emission = Vec3f::Zero();  ///< Linear RGB, which `emissionMap` multiplies.
    TextureLayer emissionMap;
    int gltfMaterial = -1;  ///< The one that it was made from, if any.
};

/// A mesh as it is seen.
struct Surface {
    Mesh mesh;
    std::vector<Vec3f> normals;            ///< One unit vector for each vertex.
    std::vector<Eigen::Vector2f> uvs;      ///< Empty, or one for each vertex; v = 0 is the image's top row.
    std::vector<Eigen::Vector4f> colours;  ///< Empty, or linear RGBA for each vertex.
    std::vector<SurfacePart> parts;        ///< They cover all triangles, in order.
    /// For each of the last vertices, which subdivision added, the two earlier ones between which it lies.
    std::vector<std::array<int, 2>> midpoints;
};

}  // namespace supple
