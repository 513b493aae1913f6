#pragma once

#include <filesystem>
#include <vector>

#include "core/scene/shape.hpp"

namespace supple {

/// Adds the files that a shape is read from.
inline void addSourceFiles(std::vector<std::filesystem::path>& files, const Shape& shape) {
    if (const auto* mesh = std::get_if<MeshShape>(&shape.form)) files.push_back(mesh->path);
    if (const auto* parts = std::get_if<UnionShape>(&shape.form)) {
        for (const Shape& part : parts->shapes) addSourceFiles(files, part);
    }
}

}  // namespace supple
