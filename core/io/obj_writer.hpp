#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/geometry/surface.hpp"
#include "core/model/model.hpp"

namespace supple {

/// A surface with its vertices moved.
struct PosedSurface {
    std::string name;
    std::shared_ptr<const Surface> surface;
    std::vector<Vec3> positions;  ///< One for each vertex.
    std::vector<Vec3f> normals;   ///< Likewise.
    std::optional<Vec3f> colour;  ///< sRGB, for the parts that bring none.
};

/// A body's visible surface in the world, when its model's coefficients are `position`.
PosedSurface poseSurface(const BodySpec& body, const Model& model, const Coefficients& position);

/// Writes one object for each surface. Materials go to a .mtl file and textures to .png files beside it.
void writeObj(const std::filesystem::path& path, std::span<const PosedSurface> surfaces);

}  // namespace supple
