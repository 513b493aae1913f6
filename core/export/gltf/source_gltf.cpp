#include "core/export/gltf/source_gltf.hpp"

#include <charconv>
#include <cstdint>
#include <cstring>

#include "core/base/error.hpp"
#include "core/export/bytes.hpp"
#include "core/io/paths.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

/// Takes the next chunk of a .glb file off the front of `rest`.
std::string takeChunk(std::string_view& rest) {
    std::uint32_t length = 0;
    if (rest.size() >= 8) std::memcpy(&length, rest.data(), sizeof length);
    if (rest.size() < std::size_t{8} + length) throw InputError("it is cut short");
    std::string content(rest.substr(8, length));
    rest.remove_prefix(8 + content.size());
    return content;
}

std::string withoutEscapes(const std::string& uri) {
    std::string text;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        unsigned code = 0;
        const bool escaped = uri[i] == '%' && i + 2 < uri.size() &&
                             std::from_chars(&uri[i + 1], &uri[i + 3], code, 16).ptr == &uri[i + 3];
        text += escaped ? static_cast<char>(code) : uri[i];
        if (escaped) i += 2;
    }
    return text;
}

bool looksLike(const Json& material, const SurfacePart& part) {
    const Json metallic = material.value("pbrMetallicRoughness", Json::object());
    const std::vector<float> factor = metallic.value("baseColorFactor", std::vector<float>(4, 1));
    const float roughness = metallic.value("roughnessFactor", 1.0F);
    return factor.size() == 4 && metallic.contains("baseColorTexture") == (part.texture != nullptr) && part.colour &&
           (Vec3f(factor.data()) - *part.colour).norm() < 1e-4F &&
           (roughness == 0 || std::abs(roughness - part.roughness) < 1e-4F);
}

}  // namespace

SourceGltf::SourceGltf(const std::filesystem::path& path) : folder_(path.parent_path()) {
    const std::string bytes = readBytes(path);
    if (!bytes.starts_with("glTF") || bytes.size() < 12) {
        document_ = parseJson(decodeText(bytes));
        return;
    }
    std::string_view rest = std::string_view(bytes).substr(12);
    document_ = parseJson(takeChunk(rest));
    if (!rest.empty()) buffers_[0] = takeChunk(rest);
}

const Json* SourceGltf::materialOf(const SurfacePart& part) const {
    if (!document_.contains("materials")) return nullptr;
    std::vector<const Json*> found;
    for (const Json& material : document_.at("materials")) {
        if (material.value("name", "") == part.name) found.push_back(&material);
    }
    // A part with no name may also be one that had no material.
    if (found.size() > 1 || part.name.empty()) {
        std::erase_if(found, [&](const Json* material) { return !looksLike(*material, part); });
    }
    return found.size() == 1 ? found.front() : nullptr;
}

std::string SourceGltf::imageBytes(std::size_t image) {
    const Json& entry = at("images", image);
    if (entry.contains("uri")) return fetch(entry.at("uri"));
    const Json& view = at("bufferViews", entry.at("bufferView"));
    const std::size_t buffer = view.at("buffer");
    if (!buffers_.contains(buffer)) buffers_[buffer] = fetch(at("buffers", buffer).at("uri"));
    const std::string& bytes = buffers_.at(buffer);
    const std::size_t offset = view.value("byteOffset", std::size_t{0});
    const std::size_t length = view.at("byteLength");
    if (offset > bytes.size() || length > bytes.size() - offset) throw InputError("an image lies outside its buffer");
    return bytes.substr(offset, length);
}

std::string SourceGltf::fetch(const std::string& uri) const {
    if (uri.starts_with("data:")) return fromBase64(std::string_view(uri).substr(uri.find(',') + 1));
    for (const std::string& name : {withoutEscapes(uri), uri}) {
        if (const auto file = findCompanion(folder_, name)) return readBytes(*file);
    }
    throw InputError("\"" + uri + "\" was not found");
}

}  // namespace supple
