#include "core/export/gltf/materials.hpp"

#include "core/export/gltf/source_gltf.hpp"
#include "core/export/sources.hpp"
#include "core/io/body_colour.hpp"
#include "core/io/colour.hpp"
#include "core/io/obj_writer.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

/// Empty for the kinds that glTF does not allow.
std::string mimeTypeOf(const std::string& bytes) {
    if (bytes.starts_with("\x89PNG")) return "image/png";
    return bytes.starts_with("\xFF\xD8\xFF") ? "image/jpeg" : "";
}

/// The set of texture coordinates that the importer kept, which is that of the colour.
int colourCoordinates(const Json& material) {
    return material.value("/pbrMetallicRoughness/baseColorTexture/texCoord"_json_pointer, 0);
}

}  // namespace

GltfMaterials::GltfMaterials(GltfFile& file, const Progress& progress) : file_(file), progress_(progress) {}
GltfMaterials::~GltfMaterials() = default;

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
    if (textured) {
        const auto [entry, isNew] = encoded_.try_emplace(part.texture.get());
        if (isNew) entry->second = addImage(encodePng(*part.texture));
        metallic["baseColorTexture"] = {{"index", addOnce("textures", {{"source", entry->second}})}};
    }
    const bool named = !part.name.empty() && (part.colour || textured);
    return {{"name", named ? part.name : actor.spec().name}, {"pbrMetallicRoughness", metallic}, {"doubleSided", true}};
}

std::optional<Json> GltfMaterials::original(const Actor& actor, const SurfacePart& part) {
    std::vector<std::filesystem::path> files;
    addSourceFiles(files, actor.spec().design.shape);
    if (files.size() != 1 || (extensionOf(files[0]) != ".glb" && extensionOf(files[0]) != ".gltf")) return std::nullopt;
    const auto [entry, isNew] = sources_.try_emplace(files[0]);
    std::string fault;
    try {
        if (isNew) entry->second = std::make_unique<SourceGltf>(files[0]);
        const Json* material = entry->second ? entry->second->materialOf(part) : nullptr;
        if (material == nullptr) return std::nullopt;
        return copied(*material, {*entry->second, actor.surface().uvs.empty() ? -1 : colourCoordinates(*material)});
    } catch (const InputError& error) {
        fault = error.what();
    } catch (const Json::exception&) {
        fault = "it is not valid glTF";
    }
    progress_.warn(files[0].string() + ": only the colour and roughness of a material are exported: " + fault);
    return std::nullopt;
}

/// Other extensions and extras may refer to things that this file does not have.
Json GltfMaterials::copied(const Json& object, const Mapping& mapping) {
    Json result = Json::object();
    for (const auto& [key, value] : object.items()) {
        if (key == "extensions") {
            for (const auto& [name, extension] : value.items()) {
                if (!name.starts_with("KHR_materials_") && name != "KHR_texture_transform") continue;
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
    SourceGltf& source = mapping.source;
    const Json& texture = source.at("textures", use.at("index"));
    if (use.value("texCoord", 0) != mapping.coordinates || !texture.contains("source")) {
        progress_.warn("a texture is left out, since it needs a second set of UVs or is not a PNG or JPEG image");
        return std::nullopt;
    }
    const std::pair image(&source, texture.at("source").get<std::size_t>());
    if (!copiedImages_.contains(image)) {
        const std::string bytes = source.imageBytes(image.second);
        if (mimeTypeOf(bytes).empty()) throw InputError("one of its textures is not a PNG or JPEG image");
        copiedImages_[image] = addImage(bytes);
    }
    Json copy{{"source", copiedImages_.at(image)}};
    if (texture.contains("sampler"))
        copy["sampler"] = addOnce("samplers", copied(source.at("samplers", texture.at("sampler")), mapping));
    Json result = copied(use, mapping);
    result["index"] = addOnce("textures", copy);
    return result;
}

}  // namespace supple
