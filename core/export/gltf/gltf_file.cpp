#include "core/export/gltf/gltf_file.hpp"

#include <algorithm>
#include <limits>

#include "core/base/error.hpp"

namespace supple {
namespace {

void padToWords(std::string& bytes, char filler) {
    bytes.resize((bytes.size() + 3) / 4 * 4, filler);
}

}  // namespace

GltfFile::GltfFile() : document_{{"asset", {{"version", "2.0"}, {"generator", "Supple"}}}, {"scene", 0}} {}

int GltfFile::add(const char* list, Json item) {
    document_[list].push_back(std::move(item));
    return count(document_[list]) - 1;
}

void GltfFile::useExtension(const std::string& name) {
    Json& used = document_["extensionsUsed"];
    if (std::find(used.begin(), used.end(), name) == used.end()) used.push_back(name);
}

int GltfFile::addView(std::string_view bytes, Use use) {
    Json view{{"buffer", 0}, {"byteOffset", buffer_.size()}, {"byteLength", bytes.size()}};
    if (use != Use::Data) view["target"] = static_cast<int>(use);
    buffer_ += bytes;
    padToWords(buffer_, '\0');
    return add("bufferViews", std::move(view));
}

int GltfFile::addAccessor(int view, int componentType, int elements, int width) {
    const std::string type = width == 1 ? "SCALAR" : width == 16 ? "MAT4" : "VEC" + std::to_string(width);
    return add("accessors",
               {{"bufferView", view}, {"componentType", componentType}, {"count", elements}, {"type", type}});
}

int GltfFile::addBoundedAccessor(const std::vector<float>& numbers, int width, Use use) {
    std::vector<float> least(numbers.begin(), numbers.begin() + width);
    std::vector<float> greatest = least;
    for (int i = 0; i < count(numbers); ++i) {
        least[i % width] = std::min(least[i % width], numbers[i]);
        greatest[i % width] = std::max(greatest[i % width], numbers[i]);
    }
    const int accessor = addAccessor(numbers, width, use);
    at("accessors", accessor).update({{"min", least}, {"max", greatest}});
    return accessor;
}

int GltfFile::addSparseAccessor(const std::vector<Vec3f>& vectors) {
    // The first is always stored, since the list may not be empty.
    std::vector<std::uint32_t> places;
    std::vector<float> numbers;
    Eigen::AlignedBox3f box;
    for (int place = 0; place < count(vectors); ++place) {
        box.extend(vectors[place]);
        if (place > 0 && vectors[place].isZero(0)) continue;
        places.push_back(place);
        appendAll(numbers, vectors[place]);
    }
    const Json sparse{{"count", places.size()},
                      {"indices", {{"bufferView", addView(bytesOf(places))}, {"componentType", 5125}}},
                      {"values", {{"bufferView", addView(bytesOf(numbers))}}}};
    return add("accessors", {{"componentType", 5126},
                             {"count", vectors.size()},
                             {"type", "VEC3"},
                             {"min", toJson(box.min().cast<double>())},
                             {"max", toJson(box.max().cast<double>())},
                             {"sparse", sparse}});
}

std::string GltfFile::dump(const Json& buffer, int indent) const {
    Json document = document_;
    document["buffers"] = Json::array({buffer});
    return document.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string GltfFile::binary() const {
    std::string json = dump({{"byteLength", buffer_.size()}}, -1);
    padToWords(json, ' ');
    const std::size_t size = 12 + 8 + json.size() + 8 + buffer_.size();
    if (size > std::numeric_limits<std::uint32_t>::max()) throw OutputError("a .glb file cannot hold more than 4 GB");
    std::string bytes = "glTF";
    appendBytes(bytes, std::uint32_t{2});
    appendBytes(bytes, static_cast<std::uint32_t>(size));
    appendBytes(bytes, static_cast<std::uint32_t>(json.size()));
    bytes.append("JSON").append(json);
    appendBytes(bytes, static_cast<std::uint32_t>(buffer_.size()));
    return bytes.append("BIN\0", 4).append(buffer_);
}

std::string GltfFile::text() const {
    const std::string uri = "data:application/octet-stream;base64," + toBase64(buffer_);
    return dump({{"byteLength", buffer_.size()}, {"uri", uri}}, 1) + '\n';
}

}  // namespace supple
