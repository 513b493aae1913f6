#include "core/io/assimp/looks.hpp"

#include <assimp/material.h>
#include <assimp/scene.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "core/io/mesh/images.hpp"
#include "core/io/paths.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

/// A height of zero marks an image file's bytes, which the width counts.
Image decodeEmbedded(const aiTexture& texture) {
    if (texture.pcData == nullptr) throw InputError("is empty");
    if (texture.mHeight == 0) return decodeImage({reinterpret_cast<const char*>(texture.pcData), texture.mWidth});
    Image image{static_cast<int>(texture.mWidth), static_cast<int>(texture.mHeight)};
    for (const aiTexel& texel : std::span(texture.pcData, std::size_t{texture.mWidth} * texture.mHeight)) {
        image.rgba.insert(image.rgba.end(), {texel.r, texel.g, texel.b, texel.a});
    }
    return image;
}

/// Absent for the white or grey that Assimp makes up where the file gives nothing.
std::optional<Vec3f> colourOf(const aiMaterial& material, const std::string& name) {
    aiColor4D given;
    if (material.Get(AI_MATKEY_BASE_COLOR, given) != AI_SUCCESS &&
        material.Get(AI_MATKEY_COLOR_DIFFUSE, given) != AI_SUCCESS) {
        return std::nullopt;
    }
    const Vec3f colour(given.r, given.g, given.b);
    const bool madeUp = name == AI_DEFAULT_MATERIAL_NAME || colour == Vec3f::Constant(0.6F) ||
                        (name.empty() && colour == Vec3f::Ones());
    if (madeUp || !colour.allFinite()) return std::nullopt;
    return colour.cwiseMax(0).cwiseMin(1);
}

float roughnessOf(const aiMaterial& material) {
    float value = 0;
    if (material.Get(AI_MATKEY_ROUGHNESS_FACTOR, value) == AI_SUCCESS && value > 0 && value <= 1) return value;
    // The roughness whose highlight is as wide as that of a Blinn-Phong exponent.
    if (material.Get(AI_MATKEY_SHININESS, value) == AI_SUCCESS && value > 1) return std::pow(2 / (value + 2), 0.25F);
    return SurfacePart().roughness;
}

}  // namespace

Look LookReader::read(unsigned materialIndex) {
    Look look;
    if (materialIndex >= scene_.mNumMaterials) return look;
    const aiMaterial& material = *scene_.mMaterials[materialIndex];
    SurfacePart& part = look.part;
    part.name = decodeText(material.GetName().C_Str());
    part.colour = colourOf(material, part.name);
    part.roughness = roughnessOf(material);
    for (const aiTextureType type : {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE}) {
        aiString reference;
        if (material.GetTexture(type, 0, &reference, nullptr, &look.uvChannel) != AI_SUCCESS) continue;
        if (reference.length == 0) continue;
        part.texture = texture(reference.C_Str());
        if (part.texture) part.colour = Vec3f::Ones();
        if (!part.texture && part.colour == Vec3f::Zero()) part.colour.reset();  // It was never meant to be seen.
        break;
    }
    const auto nameOf = [&](aiTextureType type) {
        aiString reference;
        return material.GetTexture(type, 0, &reference) == AI_SUCCESS ? std::string(reference.C_Str()) : "";
    };
    if (!nameOf(aiTextureType_OPACITY).empty()) part.cutoff = 0.5F;
    if (const std::string name = nameOf(aiTextureType_NORMALS); !name.empty()) part.normalMap.image = texture(name);
    if (aiColor3D glow;
        material.Get(AI_MATKEY_COLOR_EMISSIVE, glow) == AI_SUCCESS && std::isfinite(glow.r + glow.g + glow.b))
        part.emission = Vec3f(glow.r, glow.g, glow.b).cwiseMax(0).cwiseMin(1);
    if (const std::string name = nameOf(aiTextureType_EMISSIVE); !name.empty()) {
        part.emissionMap.image = texture(name);
        part.emission.setConstant(part.emissionMap.image ? 1 : 0);
    }
    return look;
}

std::shared_ptr<const Image> LookReader::texture(const std::string& reference) {
    const auto [entry, isNew] = textures_.try_emplace(reference);
    if (!isNew) return entry->second;
    progress_.check();
    const std::string name = decodeText(reference);
    try {
        if (const aiTexture* embedded = scene_.GetEmbeddedTexture(reference.c_str())) {
            entry->second = std::make_shared<const Image>(decodeEmbedded(*embedded));
        } else if (const auto path = findCompanion(file_.parent_path(), name)) {
            entry->second = std::make_shared<const Image>(decodeImage(readBytes(*path)));
        } else {
            throw InputError("was not found");
        }
    } catch (const InputError& error) {
        progress_.warn(file_.string() + ": the texture \"" + name + "\" " + error.what());
    }
    return entry->second;
}

}  // namespace supple
