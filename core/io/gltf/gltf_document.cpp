#include "core/io/gltf/gltf_document.hpp"

#include <meshoptimizer.h>

#include <charconv>
#include <cstdint>
#include <cstring>

#include "core/base/error.hpp"
#include "core/io/bytes.hpp"
#include "core/io/paths.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

constexpr std::size_t mostGltfNumbers = 400'000'000;

/// Calls `visit` with a zero of the type that one of OpenGL's numbers names.
auto withComponent(int componentType, const auto& visit) {
    if (componentType == 5120) return visit(std::int8_t{});
    if (componentType == 5121) return visit(std::uint8_t{});
    if (componentType == 5122) return visit(std::int16_t{});
    if (componentType == 5123) return visit(std::uint16_t{});
    if (componentType == 5125) return visit(std::uint32_t{});
    if (componentType == 5126) return visit(float{});
    throw InputError("an accessor has the unknown component type " + std::to_string(componentType));
}

/// Takes the next chunk of a binary file off the front of `rest`.
std::string takeChunk(std::string_view& rest) {
    std::uint32_t length = 0;
    if (rest.size() >= 8) std::memcpy(&length, rest.data(), sizeof length);
    if (rest.size() < std::size_t{8} + length) throw InputError("the file is cut short");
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

/// The limits are those of the extension's specification. The library only asserts them.
std::string decodeMeshopt(const Json& packing, std::string_view packed) {
    const std::size_t elements = packing.at("count");
    const std::size_t stride = packing.at("byteStride");
    const std::string mode = packing.at("mode");
    const std::string filter = packing.value("filter", "NONE");
    const bool strideFits =
        mode == "ATTRIBUTES" ? stride > 0 && stride <= 256 && stride % 4 == 0 : stride == 2 || stride == 4;
    if (!strideFits || elements > mostGltfNumbers / stride)
        throw InputError("a compressed view has an impossible size");
    std::string bytes(elements * stride, '\0');
    const auto* source = reinterpret_cast<const unsigned char*>(packed.data());
    int fault = -1;
    if (mode == "ATTRIBUTES") fault = meshopt_decodeVertexBuffer(bytes.data(), elements, stride, source, packed.size());
    if (mode == "INDICES") fault = meshopt_decodeIndexSequence(bytes.data(), elements, stride, source, packed.size());
    if (mode == "TRIANGLES" && elements % 3 == 0)
        fault = meshopt_decodeIndexBuffer(bytes.data(), elements, stride, source, packed.size());
    if (fault != 0) throw InputError("a view that EXT_meshopt_compression packed is damaged");
    if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8)) {
        meshopt_decodeFilterOct(bytes.data(), elements, stride);
    } else if (filter == "QUATERNION" && stride == 8) {
        meshopt_decodeFilterQuat(bytes.data(), elements, stride);
    } else if (filter == "EXPONENTIAL" && stride % 4 == 0) {
        meshopt_decodeFilterExp(bytes.data(), elements, stride);
    } else if (filter != "NONE") {
        throw InputError("a compressed view has the filter " + filter + ", which does not fit it");
    }
    return bytes;
}

}  // namespace

const Json& member(const Json& object, std::initializer_list<const char*> keys) {
    static const Json absent;
    const Json* found = &object;
    for (const char* key : keys) found = found->contains(key) ? &found->at(key) : &absent;
    return *found;
}

void normalise(const Json& accessor, GltfNumbers& numbers) {
    const int type = accessor.at("componentType");
    if (!accessor.value("normalized", false) || type == 5126) return;
    const double largest =
        withComponent(type, [](auto zero) { return 1.0 * std::numeric_limits<decltype(zero)>::max(); });
    for (double& value : numbers.values) value = std::max(value / largest, -1.0);
}

GltfDocument::GltfDocument(std::filesystem::path path, const std::string& bytes) : path_(std::move(path)) {
    constexpr std::size_t headerBytes = 12;
    if (!bytes.starts_with("glTF") || bytes.size() < headerBytes) {
        json_ = parseJson(bytes);
        const Json& version = member(json_, {"asset", "version"});
        versionOne_ =
            version.is_string() ? version.get<std::string>().starts_with('1') : member(json_, {"meshes"}).is_object();
        return;
    }
    versionOne_ = bytes[4] == 1;
    if (versionOne_) return;
    std::string_view rest = std::string_view(bytes).substr(headerBytes);
    std::string text = takeChunk(rest);
    text.erase(text.find_last_not_of('\0') + 1);
    json_ = parseJson(decodeText(std::move(text)));
    const Json& buffers = member(json_, {"buffers"});
    if (rest.size() >= 8 && buffers.is_array() && !buffers.empty() && !buffers[0].contains("uri"))
        buffers_[0] = takeChunk(rest);
}

const Json& GltfDocument::at(const char* list, const Json& index) const {
    const Json& items = member(json_, {list});
    if (!index.is_number_integer() || index < 0 || index >= items.size())
        throw InputError(std::string("it refers to ") + list + "[" + index.dump() + "], which it does not have");
    return items.at(index.get<std::size_t>());
}

std::optional<std::filesystem::path> GltfDocument::find(const std::string& uri) const {
    const auto file = findCompanion(path_.parent_path(), withoutEscapes(uri));
    return file ? file : findCompanion(path_.parent_path(), uri);
}

std::string GltfDocument::fetch(const std::string& uri) const {
    if (uri.starts_with("data:")) return fromBase64(std::string_view(uri).substr(uri.find(',') + 1));
    if (const auto file = find(uri)) return readBytes(*file);
    throw InputError("\"" + uri + "\" was not found");
}

std::string_view GltfDocument::slice(const Json& range) {
    const Json& buffer = at("buffers", range.at("buffer"));
    const int index = range.at("buffer");
    if (!buffers_.contains(index)) buffers_[index] = fetch(buffer.at("uri"));
    const std::string_view bytes = buffers_.at(index);
    const std::size_t offset = range.value("byteOffset", std::size_t{0});
    const std::size_t length = range.at("byteLength");
    if (offset > bytes.size() || length > bytes.size() - offset) throw InputError("a buffer is cut short");
    return bytes.substr(offset, length);
}

std::string_view GltfDocument::view(const Json& index) {
    const Json& entry = at("bufferViews", index);
    const Json& packing = member(entry, {"extensions", "EXT_meshopt_compression"});
    if (packing.is_null()) return slice(entry);
    if (!decoded_.contains(index)) decoded_[index] = decodeMeshopt(packing, slice(packing));
    return decoded_.at(index);
}

/// Fills `numbers`, which has its size already.
void GltfDocument::unpack(const Json& source, int componentType, GltfNumbers& numbers) {
    const std::string_view bytes = view(source.at("bufferView"));
    const std::size_t offset = source.value("byteOffset", std::size_t{0});
    const std::size_t given = at("bufferViews", source.at("bufferView")).value("byteStride", std::size_t{0});
    withComponent(componentType, [&](auto number) {
        const std::size_t size = numbers.width * sizeof number;
        const std::size_t stride = given > 0 ? given : size;
        const std::size_t elements = numbers.size();
        if (elements > 0 && (offset > bytes.size() || size > bytes.size() - offset ||
                             elements - 1 > (bytes.size() - offset - size) / stride))
            throw InputError("an accessor reaches beyond its view");
        for (std::size_t index = 0; index < numbers.values.size(); ++index) {
            std::memcpy(&number,
                        &bytes[offset + index / numbers.width * stride + index % numbers.width * sizeof number],
                        sizeof number);
            numbers.values[index] = number;
        }
    });
}

GltfNumbers GltfDocument::accessor(const Json& index) {
    static const std::map<std::string, int> widths{{"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
    const Json& entry = at("accessors", index);
    const auto type = widths.find(entry.at("type"));
    if (type == widths.end())
        throw InputError("an accessor is of the type " + entry.at("type").dump() + ", which nothing here can have");
    const auto zeros = [](const Json& size, int width) {
        if (size.get<std::size_t>() > mostGltfNumbers / width)
            throw InputError("an accessor has " + size.dump() + " elements");
        return GltfNumbers{width, std::vector<double>(size.get<std::size_t>() * width)};
    };
    GltfNumbers numbers = zeros(entry.at("count"), type->second);
    if (entry.contains("bufferView")) unpack(entry, entry.at("componentType"), numbers);
    if (const Json& sparse = member(entry, {"sparse"}); !sparse.is_null()) {
        GltfNumbers places = zeros(sparse.at("count"), 1);
        GltfNumbers values = zeros(sparse.at("count"), numbers.width);
        unpack(sparse.at("indices"), sparse.at("indices").at("componentType"), places);
        unpack(sparse.at("values"), entry.at("componentType"), values);
        for (int item = 0; item < places.size(); ++item) {
            if (!(*places[item] >= 0 && *places[item] < numbers.size()))
                throw InputError("a sparse accessor names an element that it does not have");
            std::copy_n(values[item], numbers.width,
                        &numbers.values[static_cast<std::size_t>(*places[item]) * numbers.width]);
        }
    }
    normalise(entry, numbers);
    return numbers;
}

std::string GltfDocument::image(const Json& index) {
    const Json& entry = at("images", index);
    return entry.contains("uri") ? fetch(entry.at("uri")) : std::string(view(entry.at("bufferView")));
}

void GltfDocument::addImageFiles(std::set<std::string>& files) const {
    for (const Json& entry : member(json_, {"images"})) {
        const Json& uri = member(entry, {"uri"});
        if (!uri.is_string() || uri.get_ref<const std::string&>().starts_with("data:")) continue;
        if (const auto file = find(uri)) files.insert(*file);
    }
}

}  // namespace supple
