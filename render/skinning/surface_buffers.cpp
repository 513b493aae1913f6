#include "render/skinning/surface_buffers.hpp"

#include <stb_image_resize.h>

#include <algorithm>

#include "core/geometry/disjoint_sets.hpp"
#include "core/geometry/weld.hpp"

namespace supple {
namespace {

Image shrunk(const Image& image, int largestSide) {
    Image small{.width = std::min(image.width, largestSide), .height = std::min(image.height, largestSide)};
    small.rgba.resize(std::size_t{4} * small.width * small.height);
    stbir_resize_uint8(image.rgba.data(), image.width, image.height, 0, small.rgba.data(), small.width, small.height, 0,
                       4);
    return small;
}

void upload(const Image& image, GLenum format, const gl::Texture& texture) {
    const int largestSide = gl::limit(GL_MAX_TEXTURE_SIZE);
    if (std::max(image.width, image.height) > largestSide) {
        upload(shrunk(image, largestSide), format, texture);
        return;
    }
    texture.assign(format, image.width, image.height, GL_RGBA, image.rgba.data());
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);
}

using Edge = std::pair<int, int>;

/// The directed edges that no other edge runs back along.
std::vector<Edge> openEdges(const Mesh& mesh) {
    const std::vector<int> same = weldIndices(mesh.positions);
    std::vector<Edge> edges;
    std::vector<Edge> reversed;
    for (const Triangle& triangle : mesh.triangles) {
        for (int side = 0; side < 3; ++side) {
            const auto [from, to] = edges.emplace_back(same[triangle[side]], same[triangle[(side + 1) % 3]]);
            reversed.emplace_back(to, from);
        }
    }
    std::ranges::sort(edges);
    std::ranges::sort(reversed);
    std::vector<Edge> open;
    std::ranges::set_difference(edges, reversed, std::back_inserter(open));
    return open;
}

}  // namespace

SurfaceBuffers::SurfaceBuffers(const Surface& surface)
    : bounds(surface.mesh.bounds()),
      centre(bounds.center()),
      vertexCount(count(surface.mesh.positions)),
      parts(surface.parts) {
    if (bounds.diagonal().norm() > 0) size = bounds.diagonal().norm();

    std::vector<Vec3f> points;
    points.reserve(vertexCount);
    for (const Vec3& position : surface.mesh.positions) points.push_back(local(position));
    positions.assign(points);
    triangles.assign(surface.mesh.triangles);
    normals.assign(surface.normals);
    if (!surface.uvs.empty()) uvs.emplace().assign(surface.uvs);
    if (!surface.colours.empty()) colours.emplace().assign(surface.colours);

    for (const SurfacePart& part : parts) {
        const auto add = [&](const std::shared_ptr<const Image>& image, GLenum format) {
            if (uvs && image && !textures.contains(image.get())) upload(*image, format, textures[image.get()]);
        };
        add(part.texture, GL_SRGB8_ALPHA8);
        add(part.emissionMap.image, GL_SRGB8_ALPHA8);
        add(part.normalMap.image, GL_RGBA8);
        masked = masked || hasHoles(part);
    }
}

const gl::Texture* SurfaceBuffers::textureOf(const std::shared_ptr<const Image>& image) const {
    const auto found = textures.find(image.get());
    return found != textures.end() ? &found->second : nullptr;
}

void SurfaceBuffers::addLids(const Mesh& mesh) {
    const std::vector<Edge> open = openEdges(mesh);
    DisjointSets rims(vertexCount);
    for (const auto& [from, to] : open) rims.join(from, to);
    std::vector<Triangle> fans;
    for (const auto& [from, to] : open) fans.push_back({rims.find(from), to, from});
    lids.emplace().assign(fans);
}

}  // namespace supple
