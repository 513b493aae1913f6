#include "render/colour/tissue_texture.hpp"

#include <array>
#include <glm/gtc/type_ptr.hpp>

#include "core/scene/scan/tissue_field.hpp"
#include "core/scene/scan/volume.hpp"
#include "render/skinning/surface_buffers.hpp"

namespace supple {
namespace {

constexpr double texelBudget = 12e6;
constexpr int textureUnit = 3;

using Texel = std::array<std::uint8_t, 4>;

/// Where there is no tissue all four channels are zero, so that filtering keeps the colour of the tissue beside it.
std::vector<Texel> texelsByCode(const MeshShape& shape) {
    std::vector<Texel> texels;
    for (const Substance& substance : substancesOf(*shape.volume, *shape.tissues, {})) {
        const bool seen = substance.presence == Presence::Shown || shape.tissues->fillHoles;
        const Eigen::Vector3<std::uint8_t> rgb = (255 * substance.colour).array().round().cast<std::uint8_t>();
        texels.push_back(seen ? Texel{rgb[0], rgb[1], rgb[2], 255} : Texel{});
    }
    return texels;
}

}  // namespace

TissueTexture::TissueTexture(const BodyDesign& design, const SurfaceBuffers& surface) {
    const MeshShape& shape = *volumesOf(design).back();
    const Volume& volume = *shape.volume;
    const Vec3 voxels = volume.size.cast<double>();
    const double shrinking = std::min(1.0, std::cbrt(texelBudget / voxels.prod()));
    const Vec3i size = (shrinking * voxels).cast<int>().cwiseMax(1).cwiseMin(gl::limit(GL_MAX_3D_TEXTURE_SIZE));

    std::array<std::vector<int>, 3> sources;
    for (int axis = 0; axis < 3; ++axis) {
        for (int texel = 0; texel < size[axis]; ++texel) {
            sources[axis].push_back(static_cast<int>((texel + 0.5) * voxels[axis] / size[axis]));
        }
    }
    const std::vector<Texel> byCode = texelsByCode(shape);
    std::vector<Texel> texels;
    texels.reserve(size.prod());
    for (const int z : sources[2]) {
        for (const int y : sources[1]) {
            for (const int x : sources[0]) texels.push_back(byCode[volume.codeAt({x, y, z})]);
        }
    }
    glActiveTexture(GL_TEXTURE0 + textureUnit);
    glBindTexture(GL_TEXTURE_3D, texture_.id());
    glTexImage3D(GL_TEXTURE_3D, 0, GL_SRGB8_ALPHA8, size.x(), size.y(), size.z(), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 texels.data());
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}) {
        glTexParameteri(GL_TEXTURE_3D, wrap, GL_CLAMP_TO_BORDER);
    }

    Eigen::Affine3d fromRest = voxelsToRest(shape).inverse();
    fromRest.translate(surface.centre).scale(surface.size);
    fromRest.pretranslate(Vec3::Constant(0.5)).prescale(voxels.cwiseInverse());
    fromRest_ = glm::mat4(glm::make_mat4(fromRest.data()));
}

void TissueTexture::applyTo(const gl::Program& program) const {
    glActiveTexture(GL_TEXTURE0 + textureUnit);
    glBindTexture(GL_TEXTURE_3D, texture_.id());
    program.set("tissues", textureUnit);
    program.set("toTissues", fromRest_);
}

}  // namespace supple
