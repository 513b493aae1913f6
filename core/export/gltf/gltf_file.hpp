#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "core/io/bytes.hpp"
#include "core/io/json.hpp"

namespace supple {

/// A glTF 2.0 document and its one buffer, as they are built up.
class GltfFile {
public:
    /// What a buffer view is for, by OpenGL's numbers.
    enum class Use : std::uint16_t { Data = 0, Vertices = 34962, Indices = 34963 };

    GltfFile();

    /// Appends to one of the document's lists, and returns the index.
    int add(const char* list, Json item);
    [[nodiscard]] Json& at(const char* list, int index) { return document_[list][index]; }
    void useExtension(const std::string& name);
    int addView(std::string_view bytes, Use use = Use::Data);

    /// Adds an accessor of elements that are `width` numbers each.
    template <class Number>
    int addAccessor(const std::vector<Number>& numbers, int width, Use use = Use::Data) {
        constexpr int unsignedType = sizeof(Number) == 1 ? 5121 : sizeof(Number) == 2 ? 5123 : 5125;
        return addAccessor(addView(bytesOf(numbers), use), std::is_same_v<Number, float> ? 5126 : unsignedType,
                           count(numbers) / width, width);
    }
    /// The same with the least and the greatest of each component, which positions and times must have.
    int addBoundedAccessor(const std::vector<float>& numbers, int width, Use use = Use::Data);

    /// The same for vectors of three, of which only those that are not zero are stored.
    int addSparseAccessor(const std::vector<Vec3f>& vectors);

    /// The bytes of a .glb file, and of a .gltf file that holds its buffer as text.
    [[nodiscard]] std::string binary() const;
    [[nodiscard]] std::string text() const;

private:
    int addAccessor(int view, int componentType, int elements, int width);
    [[nodiscard]] std::string dump(const Json& buffer, int indent) const;

    Json document_;
    std::string buffer_;
};

}  // namespace supple
