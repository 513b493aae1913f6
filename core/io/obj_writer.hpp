#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/geometry/surface.hpp"
#include "core/io/original_mesh.hpp"
#include "core/model/dent.hpp"
#include "core/model/model.hpp"
#include "core/scene/barrier.hpp"

namespace supple {

/// A surface with its vertices moved.
struct PosedSurface {
    std::string name;
    std::shared_ptr<const Surface> surface;
    std::vector<Vec3> positions;  ///< One for each vertex.
    std::vector<Vec3f> normals;   ///< Likewise, or empty.
    std::optional<Vec3f> colour;  ///< sRGB, for the parts that bring none.
    /// If given, its vertices and polygons are written, and `positions` are of its vertices.
    std::shared_ptr<const OriginalMesh> original;
};

/// A body's visible surface in the world, when its model's coefficients are `position`.
PosedSurface poseSurface(const BodySpec& body, const Model& model, const Coefficients& position,
                         const Dimples& dent = {}, std::span<const Barrier> barriers = {},
                         std::span<const float> morphWeights = {});

/// The vertices of a surface that an OBJ file lists, in its order. Seams are closed, so that the mesh can be edited.
std::vector<int> objVertices(const Surface& surface);

std::string encodePng(const Image& image);

/// Makes the text of OBJ files that share their materials and textures.
class ObjEncoder {
public:
    /// The shared files' names start with `stem`.
    explicit ObjEncoder(const std::string& stem);

    /// One object for each surface, or with `joinedName` one of that name for all.
    std::string encode(std::span<const PosedSurface> surfaces, const std::string& joinedName = {});
    /// The content of the .mtl file and the textures that the texts so far refer to, by file name.
    [[nodiscard]] std::map<std::string, std::string> companions() const;

private:
    std::string addMaterial(const SurfacePart& part, const PosedSurface& posed);

    std::string stem_;
    std::map<std::pair<std::string, std::string>, std::string> materials_;  ///< By given name and definition.
    std::map<std::shared_ptr<const Image>, std::string> textures_;
};

/// Writes one object for each surface. Materials go to a .mtl file and textures to .png files beside it.
void writeObj(const std::filesystem::path& path, std::span<const PosedSurface> surfaces);

}  // namespace supple
