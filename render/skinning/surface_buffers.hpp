#pragma once

#include <map>
#include <optional>

#include "core/geometry/surface.hpp"
#include "render/gl/objects.hpp"

namespace supple {

/// A Surface on the GPU. Positions are measured from `centre` in units of `size`, so that floats hold them at any
/// scale.
struct SurfaceBuffers {
    explicit SurfaceBuffers(const Surface& surface);

    Bounds bounds;
    Vec3 centre;
    double size = 1;  ///< m: the diagonal of the surface's box.
    int vertexCount = 0;
    gl::Buffer triangles;
    /// Triangles that close its holes, for finding whether its inside can be seen.
    std::optional<gl::Buffer> lids;
    gl::Buffer positions;
    gl::Buffer normals;
    std::optional<gl::Buffer> uvs;
    std::optional<gl::Buffer> colours;
    std::vector<SurfacePart> parts;
    std::map<const Image*, gl::Texture> textures;
    bool masked = false;  ///< Whether any part has holes.

    /// Null if it cannot be drawn.
    [[nodiscard]] const gl::Texture* textureOf(const std::shared_ptr<const Image>& image) const;
    [[nodiscard]] bool hasHoles(const SurfacePart& part) const {
        return part.cutoff > 0 && textureOf(part.texture) != nullptr;
    }

    /// For a surface that faces outwards. `mesh` is the one that it was made from.
    void addLids(const Mesh& mesh);

    [[nodiscard]] Vec3f local(const Vec3& point) const { return ((point - centre) / size).cast<float>(); }
};

}  // namespace supple
