#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>

#include "core/base/progress.hpp"
#include "core/geometry/surface.hpp"

struct aiScene;

namespace supple {

/// What one of a file's materials makes of its triangles.
struct Look {
    SurfacePart part;  ///< With no triangles yet.
    unsigned uvChannel = 0;
};

/// Reads the materials of an imported file, decoding each texture once.
class LookReader {
public:
    LookReader(const aiScene& scene, std::filesystem::path file, const Progress& progress)
        : scene_(scene), file_(std::move(file)), progress_(progress) {}

    Look read(unsigned materialIndex);

private:
    /// Null, with a warning, if it cannot be had.
    std::shared_ptr<const Image> texture(const std::string& reference);

    const aiScene& scene_;
    std::filesystem::path file_;
    const Progress& progress_;
    std::map<std::string, std::shared_ptr<const Image>> textures_;
};

}  // namespace supple
