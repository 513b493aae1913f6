#include "core/export/gltf/materials.hpp"

#include "core/export/sources.hpp"
#include "core/io/body_colour.hpp"
#include "core/io/colour.hpp"
#include "core/io/mesh/preflight.hpp"
#include "core/io/obj_writer.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

/// Empty for the kinds that glTF does not allow.
std::string mimeTypeOf(const std::string& bytes) {
    if (bytes.starts_with("\x89PNG")) return "image/png";
    return bytes.starts_with("\xFF\xD8\xFF") ? "image/jpeg" : "";
}

std::string prepareGltf(std::string bytes) {
    const bool binary = bytes.starts_with("glTF");
    return prepareMeshFile(std::move(bytes), binary ? ".glb" : ".gltf");
}

/// As KHR_texture_transform has it. Shear is lost.
Json transformJson(const Eigen::Affine2d& transform) {
    const double across = transform.linear().col(0).norm();
    return {{"offset", {transform(0, 2), transform(1, 2)}},
            {"rotation", -std::atan2(transform(1, 0), transform(0, 0))},
            {"scale", {across, across > 0 ? transform.linear().determinant() / across : transform(1, 1)}}};
}

}  // namespace

GltfMaterials::GltfMaterials(GltfFile& file, const Progress& progress) : file_(file), progress_(progress) {}

int GltfMaterials::add(const Actor& actor, const SurfacePart& part) {
    const std::optional<Json> material = original(actor, part);
    return addOnce("materials", material ? *material : asDrawn(actor, part));
}

int GltfMaterials::addOnce(const char* list, const Json& item) {
    const auto [entry, isNew] = added_.try_emplace(list + item.dump(-1, ' ', false, Json::error_handler_t::replace));
    if (isNew) entry->second = file_.add(list, item);
    return entry->second;
}

int GltfMaterials::addImage(const std::string& bytes) {
    return file_.add("images", {{"bufferView", file_.addView(bytes)}, {"mimeType", mimeTypeOf(bytes)}});
}

Json GltfMaterials::asDrawn(const Actor& actor, const SurfacePart& part) {
    const bool textured = part.texture && !actor.surface().uvs.empty();
    const Vec3f plain = actor.spec().colour.value_or(defaultBodyColour(actor.index())).unaryExpr(&linearFromSrgb);
    const Vec3f colour = part.colour.value_or(textured || !actor.surface().colours.empty() ? Vec3f::Ones() : plain);
    Json metallic{{"baseColorFactor", {colour.x(), colour.y(), colour.z(), 1}},
                  {"metallicFactor", 0},
                  {"roughnessFactor", part.roughness}};
    const auto useOf = [&](const Image& image) {
        const auto [entry, isNew] = encoded_.try_emplace(&image);
        if (isNew) entry->second = addImage(encodePng(image));
        return Json{{"index", addOnce("textures", {{"source", entry->second}})}};
    };
    if (textured) metallic["baseColorTexture"] = useOf(*part.texture);
    const bool named = !part.name.empty() && (part.colour || textured);
    Json material{
        {"name", named ? part.name : actor.spec().name}, {"pbrMetallicRoughness", metallic}, {"doubleSided", true}};
    if (textured && part.cutoff > 0) material.update({{"alphaMode", "MASK"}, {"alphaCutoff", part.cutoff}});
    if (!part.emission.isZero(0)) material["emissiveFactor"] = toJson(part.emission.cwiseMin(1).cast<double>());
    if (actor.surface().uvs.empty()) return material;
    if (part.normalMap.image) material["normalTexture"] = useOf(*part.normalMap.image);
    if (part.emissionMap.image) material["emissiveTexture"] = useOf(*part.emissionMap.image);
    return material;
}

std::optional<Json> GltfMaterials::original(const Actor& actor, const SurfacePart& part) {
    std::vector<std::filesystem::path> files;
    addSourceFiles(files, actor.spec().design.shape);
    if (files.size() != 1 || part.gltfMaterial < 0 || unreadable_.contains(files[0])) return std::nullopt;
    std::string fault;
    try {
        if (!sources_.contains(files[0])) sources_.try_emplace(files[0], files[0], prepareGltf(readBytes(files[0])));
        GltfDocument& source = sources_.at(files[0]);
        const Json material = withMetallicRoughness(source.at("materials", part.gltfMaterial));
        if (material.value("name", "") != part.name) throw InputError("it has changed since it was opened");
        return copied(material, {source, GltfMapping::ofMaterial(material), !actor.surface().uvs.empty()});
    } catch (const InputError& error) {
        fault = error.what();
    } catch (const Json::exception&) {
        fault = "it is not valid glTF";
    }
    unreadable_.insert(files[0]);
    progress_.warn(files[0].string() + ": a material is exported only as it is drawn: " + fault);
    return std::nullopt;
}

/// Other extensions and extras may refer to things that this file does not have.
Json GltfMaterials::copied(const Json& object, const Mapping& mapping) {
    Json result = Json::object();
    for (const auto& [key, value] : object.items()) {
        if (key == "extensions") {
            for (const auto& [name, extension] : value.items()) {
                if (!name.starts_with("KHR_materials_")) continue;
                result[key][name] = copied(extension, mapping);
                file_.useExtension(name);
            }
        } else if (key.ends_with("Texture")) {
            if (const auto use = copiedTextureUse(value, mapping)) result[key] = *use;
        } else if (key != "texCoord" && key != "extras") {
            result[key] = key == "pbrMetallicRoughness" ? copied(value, mapping) : value;
        }
    }
    return result;
}

std::optional<Json> GltfMaterials::copiedTextureUse(const Json& use, const Mapping& mapping) {
    GltfDocument& source = mapping.source;
    const Json& texture = source.at("textures", use.at("index"));
    const GltfMapping own = GltfMapping::ofTexture(use);
    if (!mapping.hasCoordinates || own.coordinates != mapping.baked.coordinates || !texture.contains("source")) {
        progress_.warn("a texture is left out, since it needs a second set of UVs or is not a PNG or JPEG image");
        return std::nullopt;
    }
    const std::pair image(&source, texture.at("source").get<std::size_t>());
    if (!copiedImages_.contains(image)) {
        const std::string bytes = source.image(image.second);
        if (mimeTypeOf(bytes).empty()) throw InputError("one of its textures is not a PNG or JPEG image");
        copiedImages_[image] = addImage(bytes);
    }
    Json copy{{"source", copiedImages_.at(image)}};
    if (texture.contains("sampler"))
        copy["sampler"] = addOnce("samplers", copied(source.at("samplers", texture.at("sampler")), mapping));
    Json result = copied(use, mapping);
    result["index"] = addOnce("textures", copy);
    if (const Eigen::Affine2d left = own.after(mapping.baked); !left.matrix().isIdentity(0)) {
        result["extensions"]["KHR_texture_transform"] = transformJson(left);
        file_.useExtension("KHR_texture_transform");
    }
    return result;
}

}  // namespace supple
