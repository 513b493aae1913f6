#pragma once

#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "core/geometry/surface.hpp"
#include "core/io/json.hpp"

namespace supple {

/// The glTF file that a body came from, opened again for what a Surface does not keep: the whole of its materials, and
/// its images as they were encoded. A fault in it throws InputError or a JSON exception.
class SourceGltf {
public:
    explicit SourceGltf(const std::filesystem::path& path);

    [[nodiscard]] const Json& at(const char* list, std::size_t index) const { return document_.at(list).at(index); }
    /// The material that a part was made from; null unless exactly one has its name and looks.
    [[nodiscard]] const Json* materialOf(const SurfacePart& part) const;
    [[nodiscard]] std::string imageBytes(std::size_t image);

private:
    [[nodiscard]] std::string fetch(const std::string& uri) const;

    std::filesystem::path folder_;
    Json document_;
    std::map<std::size_t, std::string> buffers_;  ///< Those read so far.
};

}  // namespace supple
