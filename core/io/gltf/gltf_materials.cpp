#include "core/io/gltf/gltf_materials.hpp"

#include <algorithm>

#include "core/io/mesh/images.hpp"

namespace supple {
namespace {

template <class Value>
Value valueOr(const Json& json, const Value& fallback) {
    return json.is_null() ? fallback : json.get<Value>();
}

}  // namespace

GltfMapping GltfMapping::ofTexture(const Json& use) {
    const Json& given = member(use, {"extensions", "KHR_texture_transform"});
    const auto offset = valueOr(member(given, {"offset"}), std::array{0.0, 0.0});
    const auto scale = valueOr(member(given, {"scale"}), std::array{1.0, 1.0});
    // The angle is anticlockwise in the image, whose v points down.
    const Eigen::Rotation2Dd turn(-valueOr(member(given, {"rotation"}), 0.0));
    return {valueOr(member(given, {"texCoord"}), valueOr(member(use, {"texCoord"}), 0)),
            Eigen::Translation2d(offset[0], offset[1]) * turn * Eigen::Scaling(scale[0], scale[1])};
}

GltfMapping GltfMapping::ofMaterial(const Json& material) {
    for (const Json* use : {&member(material, {"pbrMetallicRoughness", "baseColorTexture"}),
                            &member(material, {"normalTexture"}), &member(material, {"emissiveTexture"}),
                            &member(material, {"pbrMetallicRoughness", "metallicRoughnessTexture"})}) {
        if (!use->is_null()) return ofTexture(*use);
    }
    return {};
}

Eigen::Affine2d GltfMapping::after(const GltfMapping& baked) const {
    const Eigen::Affine2d relative = transform * baked.transform.inverse();
    const bool same = !relative.matrix().allFinite() || relative.matrix().isIdentity(1e-6);
    return same ? Eigen::Affine2d::Identity() : relative;
}

Json withMetallicRoughness(Json material) {
    constexpr const char* name = "KHR_materials_pbrSpecularGlossiness";
    const Json glossy = member(material, {"extensions", name});
    if (glossy.is_null()) return material;
    Json metallic{{"metallicFactor", 0}, {"roughnessFactor", 1 - glossy.value("glossinessFactor", 1.0)}};
    // A map of glossiness has no counterpart, and its factor is usually left at one.
    if (glossy.contains("specularGlossinessTexture"))
        metallic["roughnessFactor"] = 1 - glossy.value("glossinessFactor", 1.0) / 2;
    if (glossy.contains("diffuseFactor")) metallic["baseColorFactor"] = glossy.at("diffuseFactor");
    if (glossy.contains("diffuseTexture")) metallic["baseColorTexture"] = glossy.at("diffuseTexture");
    material["pbrMetallicRoughness"] = metallic;
    material["extensions"].erase(name);
    return material;
}

SurfacePart GltfLooks::read(const Json& material) {
    const Json& metallic = member(material, {"pbrMetallicRoughness"});
    const auto factor = valueOr(member(metallic, {"baseColorFactor"}), std::array{1.0F, 1.0F, 1.0F, 1.0F});
    SurfacePart part{.name = material.value("name", ""), .texture = imageOf(member(metallic, {"baseColorTexture"}))};
    const Vec3f colour = Vec3f(factor.data()).cwiseMax(0).cwiseMin(1);
    if (part.texture || !part.name.empty() || colour != Vec3f::Ones()) part.colour = colour;
    part.roughness = std::clamp(valueOr(member(metallic, {"roughnessFactor"}), 1.0F), 0.0F, 1.0F);

    // Nothing is drawn translucent, so blended hair is cut out as masked hair is.
    const std::string mode = material.value("alphaMode", "OPAQUE");
    if (mode == "MASK") part.cutoff = material.value("alphaCutoff", 0.5F) / std::max(factor[3], 1e-6F);
    if (mode == "BLEND") part.cutoff = 0.3F;

    const GltfMapping baked = GltfMapping::ofMaterial(material);
    part.normalMap = layerOf(member(material, {"normalTexture"}), baked);
    part.bumpiness = valueOr(member(material, {"normalTexture", "scale"}), 1.0F);
    part.emissionMap = layerOf(member(material, {"emissiveTexture"}), baked);
    if (part.emissionMap.image || !material.contains("emissiveTexture")) {
        part.emission =
            valueOr(member(material, {"extensions", "KHR_materials_emissive_strength", "emissiveStrength"}), 1.0F) *
            Vec3f(valueOr(member(material, {"emissiveFactor"}), std::array<float, 3>{}).data());
    }
    return part;
}

TextureLayer GltfLooks::layerOf(const Json& use, const GltfMapping& baked) {
    const GltfMapping own = GltfMapping::ofTexture(use);
    if (own.coordinates != baked.coordinates) return {};
    return {imageOf(use), own.after(baked).affine().cast<float>()};
}

std::shared_ptr<const Image> GltfLooks::imageOf(const Json& use) {
    if (use.is_null()) return nullptr;
    const Json& source = member(document_.at("textures", use.at("index")), {"source"});
    const auto [entry, isNew] = images_.try_emplace(valueOr(source, -1));
    if (!isNew) return entry->second;
    progress_.check();
    std::string subject = "a texture cannot be read: ";
    try {
        if (source.is_null()) throw InputError("it has no PNG or JPEG image");
        const std::string bytes = document_.image(source);
        subject = "the texture images[" + source.dump() + "] ";
        entry->second = std::make_shared<const Image>(decodeImage(bytes));
    } catch (const InputError& error) {
        progress_.warn(document_.path().string() + ": " + subject + error.what());
    }
    return entry->second;
}

}  // namespace supple
