#include "core/io/mesh/parcel.hpp"

#include <algorithm>
#include <cstring>
#include <type_traits>

#include "core/io/original_mesh.hpp"
#include "core/scene/rig.hpp"

namespace supple {
namespace {

/// A value that owns no memory, and so can travel as its bytes.
template <class Value>
concept Plain = std::is_trivially_destructible_v<Value>;

/// Goes through a value's members in one order, whether it writes them to bytes or reads them back. Members are named
/// by structured bindings, so that a new one fails to compile and is not lost on the way.
class Parcel {
public:
    Parcel() = default;
    explicit Parcel(std::string_view bytes) : unread_(bytes), reading_(true) {}

    std::string bytes() && { return std::move(written_); }

    /// Only what a mesh file can hold.
    void carry(ImportedMesh& mesh) {
        carryAll(mesh.surface, mesh.up, mesh.metresPerUnit, mesh.rig, mesh.files, mesh.original);
    }

private:
    void carry(Surface& surface) {
        auto& [mesh, normals, uvs, colours, parts, midpoints] = surface;
        auto& [positions, triangles] = mesh;
        carryAll(positions, triangles, normals, uvs, colours, parts, midpoints);
    }

    void carry(OriginalMesh& original) {
        auto& [vertices, corners, polygons] = original;
        carryAll(vertices, corners, polygons);
    }

    void carry(SurfacePart& part) {
        auto& [firstTriangle, triangleCount, name, colour, roughness, texture, cutoff, normalMap, bumpiness, emission,
               emissionMap, gltfMaterial] = part;
        carryAll(firstTriangle, triangleCount, name, colour, roughness, texture, cutoff, normalMap, bumpiness, emission,
                 emissionMap, gltfMaterial);
    }

    void carry(TextureLayer& layer) {
        auto& [image, transform] = layer;
        carryAll(image, transform);
    }

    void carry(Morph& morph) {
        auto& [name, weight, moves] = morph;
        carryAll(name, weight, moves);
    }

    void carry(Image& image) {
        auto& [width, height, rgba] = image;
        carryAll(width, height, rgba);
    }

    void carry(Rig& rig) {
        auto& [nodes, joints, clips, surface, weights, up, morphs] = rig;
        carryAll(nodes, joints, clips, surface, weights, up, morphs);
    }

    void carry(Rig::Joint& joint) {
        auto& [name, parent, node, bind, role, springy] = joint;
        carryAll(name, parent, node, bind, role, springy);
    }

    void carry(Clip& clip) {
        auto& [name, duration, tracks, morphs] = clip;
        carryAll(name, duration, tracks, morphs);
    }

    void carry(NodeTrack& track) {
        auto& [translation, rotation, scale] = track;
        carryAll(translation, rotation, scale);
    }

    template <class Value>
    void carry(Keys<Value>& keys) {
        auto& [times, values, interpolation, slopes] = keys;
        carryAll(times, values, interpolation, slopes);
    }

    void carry(SkinWeights& weights) {
        const int points = carried(weights.size());
        for (int point = 0; point < points; ++point) {
            std::vector<Influence> influences;
            if (!reading_) influences.assign(weights[point].begin(), weights[point].end());
            carry(influences);
            if (reading_) weights.add(influences, count(influences));
        }
    }

    /// What was shared stays shared: its content travels once, and after that only its number.
    template <class Value>
    void carry(std::shared_ptr<const Value>& pointer) {
        const std::size_t number = carried<std::size_t>(std::ranges::find(shared_, pointer) - shared_.begin());
        if (number < shared_.size()) {
            pointer = std::static_pointer_cast<const Value>(shared_[number]);
            return;
        }
        const auto value = reading_ ? std::make_shared<Value>() : std::const_pointer_cast<Value>(pointer);
        shared_.push_back(value);
        carry(*value);
        pointer = value;
    }

    template <class Value>
    void carry(std::vector<Value>& list) {
        list.resize(carried(list.size()));
        if constexpr (Plain<Value>) {
            carryBytes(list.data(), list.size() * sizeof(Value));
        } else {
            for (Value& item : list) carry(item);
        }
    }

    void carry(std::string& text) {
        text.resize(carried(text.size()));
        carryBytes(text.data(), text.size());
    }

    void carry(Plain auto& value) { carryBytes(&value, sizeof value); }

    void carryAll(auto&... values) { (carry(values), ...); }

    /// `value` when writing, and what was written when reading.
    template <Plain Value>
    Value carried(Value value) {
        carry(value);
        return value;
    }

    void carryBytes(void* data, std::size_t size) {
        if (size == 0) return;
        if (!reading_) {
            written_.append(static_cast<const char*>(data), size);
            return;
        }
        if (size > unread_.size()) throw InputError("its reader gave an incomplete answer");
        std::memcpy(data, unread_.data(), size);
        unread_.remove_prefix(size);
    }

    std::string written_;
    std::string_view unread_;
    bool reading_ = false;
    std::vector<std::shared_ptr<const void>> shared_{nullptr};
};

}  // namespace

std::string packMesh(ImportedMesh mesh) {
    Parcel parcel;
    parcel.carry(mesh);
    return std::move(parcel).bytes();
}

ImportedMesh unpackMesh(std::string_view bytes) {
    ImportedMesh mesh;
    Parcel(bytes).carry(mesh);
    return mesh;
}

}  // namespace supple
