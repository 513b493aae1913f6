#pragma once

#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <vector>

#include "core/io/json.hpp"

namespace supple {

/// An accessor's elements, as the numbers that they stand for.
struct GltfNumbers {
    int width = 1;
    std::vector<double> values;

    [[nodiscard]] int size() const { return count(values) / width; }
    [[nodiscard]] const double* operator[](int element) const {
        return &values[static_cast<std::size_t>(element) * width];
    }
};

/// A glTF 2.0 file and its buffers. A fault in it throws InputError or a JSON exception.
class GltfDocument {
public:
    /// `bytes` are those of a binary file, or decoded text.
    GltfDocument(std::filesystem::path path, const std::string& bytes);

    [[nodiscard]] bool isVersionOne() const { return versionOne_; }
    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] const Json& json() const { return json_; }
    /// An item of one of its lists.
    [[nodiscard]] const Json& at(const char* list, const Json& index) const;

    /// Also one that is sparse, or in a view that meshopt compressed.
    GltfNumbers accessor(const Json& index);
    std::string_view view(const Json& index);
    std::string image(const Json& index);
    void addImageFiles(std::set<std::string>& files) const;

private:
    [[nodiscard]] std::optional<std::filesystem::path> find(const std::string& uri) const;
    [[nodiscard]] std::string fetch(const std::string& uri) const;
    std::string_view slice(const Json& range);
    void unpack(const Json& source, int componentType, GltfNumbers& numbers);

    std::filesystem::path path_;
    Json json_;
    bool versionOne_ = false;
    std::map<int, std::string> buffers_;  ///< Those read so far,
    std::map<int, std::string> decoded_;  ///< and the compressed views.
};

/// What a chain of keys leads to, or null. A list that is absent is thus empty.
const Json& member(const Json& object, std::initializer_list<const char*> keys);

/// Takes whole numbers to the range from 0 or −1 to 1, if the accessor says so.
void normalise(const Json& accessor, GltfNumbers& numbers);

}  // namespace supple
