#include "core/io/obj_writer.hpp"

#include <stb_image_write.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "core/geometry/weld.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/colour.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

/// The format ends a name at a blank, a comment sign or a continuation mark.
std::string asWord(std::string name) {
    std::ranges::replace_if(
        name, [](unsigned char letter) { return letter <= ' ' || letter == '#' || letter == '\\'; }, '_');
    return name.empty() ? "body" : name;
}

template <class Vector>
std::string numbers(const Vector& vector) {
    std::string text;
    for (const auto value : vector) text.append(" ").append(numberText(value));
    return text;
}

/// For each vertex, the first that it can share a `v` line with.
std::vector<int> twinsOf(const Surface& surface) {
    std::vector<int> twins = weldIndices(surface.mesh.positions);
    for (int vertex = 0; vertex < count(surface.colours); ++vertex) {
        if (surface.colours[twins[vertex]] != surface.colours[vertex]) twins[vertex] = vertex;
    }
    return twins;
}

class ObjText {
public:
    /// Readers expect colours on all of a file's vertices or on none.
    explicit ObjText(bool withColours) : withColours_(withColours) {}

    void addVertices(const PosedSurface& posed) {
        const Surface& surface = *posed.surface;
        if (posed.original) {
            numbers_.clear();
            for (const OriginalMesh::Vertex& vertex : posed.original->vertices)
                numbers_.push_back(addPosition(posed.positions[numbers_.size()], surface, vertex.twin));
        } else {
            numbers_ = twinsOf(surface);
            for (int vertex = 0; vertex < count(numbers_); ++vertex) {
                numbers_[vertex] = numbers_[vertex] == vertex ? addPosition(posed.positions[vertex], surface, vertex)
                                                              : numbers_[numbers_[vertex]];
            }
        }
        // An original has no use for the vertices that subdivision added.
        const int looks = count(surface.mesh.positions) - (posed.original ? count(surface.midpoints) : 0);
        firstUv_ = 1 + uvs_;
        for (int look = 0; look < std::min(looks, count(surface.uvs)); ++look, ++uvs_)
            text += "vt" + numbers(Eigen::Vector2f(surface.uvs[look].x(), 1 - surface.uvs[look].y())) + '\n';
        firstNormal_ = 1 + normals_;
        for (int look = 0; look < std::min(looks, count(posed.normals)); ++look, ++normals_)
            text += "vn" + numbers(posed.normals[look]) + '\n';
        if (posed.normals.empty()) text += "s 1\n";
    }

    /// Of the surface whose vertices were added last.
    void addFace(std::span<const OriginalMesh::Corner> corners) {
        const bool hasUvs = firstUv_ <= uvs_;
        const bool hasNormals = firstNormal_ <= normals_;
        text += 'f';
        for (const auto [vertex, look] : corners) {
            text += ' ' + std::to_string(numbers_[vertex]);
            if (hasUvs || hasNormals) text += '/';
            if (hasUvs) text += std::to_string(firstUv_ + look);
            if (hasNormals) text += '/' + std::to_string(firstNormal_ + look);
        }
        text += '\n';
    }

    void addTriangles(const Mesh& mesh, const SurfacePart& part) {
        for (const auto& [a, b, c] : std::span(mesh.triangles).subspan(part.firstTriangle, part.triangleCount))
            addFace(std::array<OriginalMesh::Corner, 3>{{{a, a}, {b, b}, {c, c}}});
    }

    std::string text;

private:
    /// Returns its number. It has the colour of the surface's vertex `look`, unless that is negative.
    int addPosition(const Vec3& position, const Surface& surface, int look) {
        text += 'v' + numbers(position);
        if (withColours_) {
            text += surface.colours.empty() || look < 0
                        ? " 1 1 1"
                        : numbers(Vec3f(surface.colours[look].head<3>().unaryExpr(&srgbFromLinear)));
        }
        text += '\n';
        return ++positions_;
    }

    bool withColours_;
    std::vector<int> numbers_;  ///< Each vertex's in the file.
    int positions_ = 0;
    int uvs_ = 0;
    int normals_ = 0;
    int firstUv_ = 0;
    int firstNormal_ = 0;
};

}  // namespace

std::vector<int> objVertices(const Surface& surface) {
    const std::vector<int> twins = twinsOf(surface);
    std::vector<int> listed;
    for (int vertex = 0; vertex < count(twins); ++vertex) {
        if (twins[vertex] == vertex) listed.push_back(vertex);
    }
    return listed;
}

std::string encodePng(const Image& image) {
    std::string bytes;
    const auto collect = [](void* target, void* data, int size) {
        static_cast<std::string*>(target)->append(static_cast<const char*>(data), size);
    };
    if (stbi_write_png_to_func(collect, &bytes, image.width, image.height, 4, image.rgba.data(), 0) == 0) {
        throw OutputError("there is not enough memory to encode a texture");
    }
    return bytes;
}

ObjEncoder::ObjEncoder(const std::string& stem) : stem_(asWord(stem)) {}

std::string ObjEncoder::encode(std::span<const PosedSurface> surfaces, const std::string& joinedName) {
    const auto coloured = [](const PosedSurface& posed) { return !posed.surface->colours.empty(); };
    ObjText file(std::ranges::any_of(surfaces, coloured));
    file.text = "mtllib " + stem_ + ".mtl\n";
    if (!joinedName.empty()) file.text += "o " + asWord(joinedName) + '\n';
    for (const PosedSurface& posed : surfaces) {
        if (joinedName.empty()) file.text += "o " + asWord(posed.name) + '\n';
        file.addVertices(posed);
        const auto use = [&](const SurfacePart& part) { file.text += "usemtl " + addMaterial(part, posed) + '\n'; };
        if (!posed.original) {
            for (const SurfacePart& part : posed.surface->parts) {
                use(part);
                file.addTriangles(posed.surface->mesh, part);
            }
            continue;
        }
        int part = -1;
        for (const OriginalMesh::Polygon& polygon : posed.original->polygons) {
            if (std::exchange(part, polygon.part) != polygon.part) use(posed.surface->parts[part]);
            file.addFace(std::span(posed.original->corners).subspan(polygon.firstCorner, polygon.cornerCount));
        }
    }
    return std::move(file.text);
}

std::string ObjEncoder::addMaterial(const SurfacePart& part, const PosedSurface& posed) {
    std::optional<Vec3f> colour = part.colour;
    if (!colour && (part.texture || !posed.surface->colours.empty())) colour = Vec3f::Ones();
    if (!colour && posed.colour) colour = posed.colour->unaryExpr(&linearFromSrgb);
    std::string definition = "Ns " + numberText(std::min(2 / std::pow(part.roughness, 4.0F) - 2, 1000.0F)) + '\n';
    if (colour) definition += "Kd" + numbers(*colour) + '\n';
    if (part.texture) {
        const std::string file = stem_ + "_texture" + std::to_string(textures_.size() + 1) + ".png";
        definition += "map_Kd " + textures_.try_emplace(part.texture, file).first->second + '\n';
    }
    const std::string name = asWord(part.name.empty() ? posed.name : part.name);
    return materials_.try_emplace({name, definition}, name + '.' + std::to_string(materials_.size() + 1)).first->second;
}

std::map<std::string, std::string> ObjEncoder::companions() const {
    std::map<std::string, std::string> files;
    std::string& library = files[stem_ + ".mtl"];
    // In order of use, which readers keep. Each name ends in its number.
    std::map<int, std::string> definitions;
    for (const auto& [material, name] : materials_)
        definitions[std::stoi(name.substr(name.rfind('.') + 1))] = "newmtl " + name + '\n' + material.second;
    for (const auto& [number, definition] : definitions) library += definition;
    for (const auto& [image, name] : textures_) files[name] = encodePng(*image);
    return files;
}

void writeObj(const fs::path& path, std::span<const PosedSurface> surfaces) {
    // Nothing is replaced until all is written, and the .obj file comes last.
    ObjEncoder encoder(path.stem().string());
    std::deque<AtomicFile> files;
    files.emplace_back(path).write(encoder.encode(surfaces));
    for (const auto& [name, bytes] : encoder.companions()) files.emplace_back(path.parent_path() / name).write(bytes);
    for (auto file = files.rbegin(); file != files.rend(); ++file) file->commit();
}

}  // namespace supple
