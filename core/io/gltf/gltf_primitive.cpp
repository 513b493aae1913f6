#include "core/io/gltf/gltf_primitive.hpp"

#include <draco/compression/decode.h>

#include <cmath>
#include <numeric>

namespace supple {
namespace {

/// A primitive's attributes, wherever they are kept.
class GltfAttributes {
public:
    GltfAttributes(GltfDocument& document, const Json& primitive)
        : document_(document),
          primitive_(primitive),
          packing_(member(primitive, {"extensions", "KHR_draco_mesh_compression"})) {
        if (packing_.is_null()) return;
        const std::string_view bytes = document.view(packing_.at("bufferView"));
        draco::DecoderBuffer buffer;
        buffer.Init(bytes.data(), bytes.size());
        auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
        if (!decoded.ok())
            throw InputError("a mesh that Draco packed is damaged: " + decoded.status().error_msg_string());
        unpacked_ = std::move(decoded).value();
    }

    /// Empty if there is none.
    GltfNumbers read(const std::string& name, int leastWidth) {
        const Json& index = member(primitive_, {"attributes", name.c_str()});
        if (index.is_null()) return {};
        const Json& id = member(packing_, {"attributes", name.c_str()});
        GltfNumbers numbers = id.is_null() ? document_.accessor(index) : unpack(id, document_.at("accessors", index));
        if (size_ < 0) size_ = numbers.size();
        check(numbers, name, leastWidth);
        return numbers;
    }

    GltfNumbers readTarget(const Json& target, const char* name) {
        if (!target.contains(name)) return {};
        GltfNumbers numbers = document_.accessor(target.at(name));
        check(numbers, std::string("morph target's ") + name, 3);
        return numbers;
    }

    std::vector<double> indices() {
        std::vector<double> result;
        if (unpacked_) {
            for (draco::FaceIndex face(0); face < unpacked_->num_faces(); ++face) {
                for (const draco::PointIndex& corner : unpacked_->face(face)) result.push_back(corner.value());
            }
        } else if (primitive_.contains("indices")) {
            result = document_.accessor(primitive_.at("indices")).values;
        } else {
            result.resize(std::max(size_, 0));
            std::iota(result.begin(), result.end(), 0);
        }
        if (std::ranges::any_of(result, [&](double index) { return !(index >= 0 && index < size_); }))
            throw InputError("a face names a vertex that the file does not have");
        return result;
    }

    [[nodiscard]] bool packed() const { return unpacked_ != nullptr; }

private:
    void check(const GltfNumbers& numbers, const std::string& name, int leastWidth) const {
        if (numbers.width < leastWidth || numbers.size() != size_)
            throw InputError("a mesh's " + name + " does not fit its vertices");
    }

    [[nodiscard]] GltfNumbers unpack(std::uint32_t id, const Json& accessor) const {
        const draco::PointAttribute* attribute = unpacked_->GetAttributeByUniqueId(id);
        if (attribute == nullptr || attribute->num_components() > 4)
            throw InputError("a mesh that Draco packed lacks an attribute");
        const bool whole = attribute->data_type() != draco::DT_FLOAT32;
        GltfNumbers numbers{attribute->num_components()};
        for (draco::PointIndex point(0); point < unpacked_->num_points(); ++point) {
            // As integers, so that Draco does not normalise them by a flag of its own.
            std::array<std::int64_t, 4> integers{};
            std::array<float, 4> floats{};
            if (whole) attribute->ConvertValue(attribute->mapped_index(point), integers.data());
            if (!whole) attribute->ConvertValue(attribute->mapped_index(point), floats.data());
            for (int part = 0; part < numbers.width; ++part)
                numbers.values.push_back(static_cast<double>(integers[part]) + floats[part]);
        }
        if (whole) normalise(accessor, numbers);
        return numbers;
    }

    GltfDocument& document_;
    const Json& primitive_;
    const Json& packing_;
    std::unique_ptr<draco::Mesh> unpacked_;
    int size_ = -1;
};

std::vector<Vec3f> triplesOf(const GltfNumbers& numbers) {
    std::vector<Vec3f> triples(numbers.size());
    for (int index = 0; index < numbers.size(); ++index) triples[index] = Vec3::Map(numbers[index]).cast<float>();
    return triples;
}

/// `mode` is OpenGL's number for a list, a strip or a fan of triangles.
std::vector<Triangle> trianglesOf(const std::vector<double>& indices, int mode) {
    constexpr int list = 4;
    constexpr int strip = 5;
    constexpr int fan = 6;
    std::vector<Triangle> triangles;
    const auto at = [&](int place) { return static_cast<int>(indices[place]); };
    for (int first = 0; first + 2 < count(indices); first += mode == list ? 3 : 1) {
        const int odd = mode == strip ? first % 2 : 0;
        if (mode >= list && mode <= fan)
            triangles.push_back({at(mode == fan ? 0 : first), at(first + 1 + odd), at(first + 2 - odd)});
    }
    return triangles;
}

void readInfluences(GltfAttributes& attributes, SourceMesh& mesh) {
    for (int set = 0;; ++set) {
        const GltfNumbers joints = attributes.read("JOINTS_" + std::to_string(set), 4);
        const GltfNumbers weights = attributes.read("WEIGHTS_" + std::to_string(set), 4);
        if (joints.values.empty() || weights.values.empty()) return;
        mesh.influences.resize(mesh.positions.size());
        for (int entry = 0; entry < 4 * joints.size(); ++entry) {
            const double joint = joints[entry / 4][entry % 4];
            const auto weight = static_cast<float>(weights[entry / 4][entry % 4]);
            if (!std::isnormal(weight) || weight < 0) continue;
            if (!(joint >= 0 && joint <= UINT16_MAX))
                throw InputError("a vertex names a joint that its skin does not have");
            mesh.influences[entry / 4].push_back({static_cast<int>(joint), weight});
        }
    }
}

}  // namespace

SourceMesh readPrimitive(GltfDocument& document, const Json& primitive, const GltfMapping& mapping) {
    GltfAttributes attributes(document, primitive);
    SourceMesh mesh{.positions = triplesOf(attributes.read("POSITION", 3))};
    if (mesh.positions.empty()) return mesh;
    mesh.normals = triplesOf(attributes.read("NORMAL", 3));
    const GltfNumbers uvs = attributes.read("TEXCOORD_" + std::to_string(mapping.coordinates), 2);
    for (int vertex = 0; vertex < uvs.size(); ++vertex)
        mesh.uvs.emplace_back((mapping.transform * Eigen::Vector2d(uvs[vertex])).cast<float>());
    const GltfNumbers colours = attributes.read("COLOR_0", 3);
    for (int vertex = 0; vertex < colours.size(); ++vertex) {
        const double* colour = colours[vertex];
        mesh.colours.emplace_back(
            Eigen::Vector4d(colour[0], colour[1], colour[2], colours.width > 3 ? colour[3] : 1).cast<float>());
    }
    readInfluences(attributes, mesh);
    for (const Json& target : member(primitive, {"targets"}))
        mesh.targets.push_back(
            {triplesOf(attributes.readTarget(target, "POSITION")), triplesOf(attributes.readTarget(target, "NORMAL"))});
    mesh.triangles = trianglesOf(attributes.indices(), attributes.packed() ? 4 : primitive.value("mode", 4));
    return mesh;
}

}  // namespace supple
