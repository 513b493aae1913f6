#include "core/io/obj_writer.hpp"

#include <stb_image_write.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>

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

class ObjWriter {
public:
    /// Readers expect colours on all of a file's vertices or on none.
    ObjWriter(const fs::path& path, bool withColours)
        : folder_(path.parent_path()), stem_(asWord(path.stem().string())), withColours_(withColours) {
        files_.emplace_back(path);
    }

    void add(const PosedSurface& posed) {
        const Surface& surface = *posed.surface;
        geometry_ += "o " + asWord(posed.name) + '\n';
        const std::vector<int> positions = addPositions(posed);
        for (const Eigen::Vector2f& uv : surface.uvs)
            geometry_ += "vt" + numbers(Eigen::Vector2f(uv.x(), 1 - uv.y())) + '\n';
        for (const Vec3f& normal : posed.normals) geometry_ += "vn" + numbers(normal) + '\n';
        for (const SurfacePart& part : surface.parts) {
            geometry_ += "usemtl " + addMaterial(part, posed) + '\n';
            for (const Triangle& triangle :
                 std::span(surface.mesh.triangles).subspan(part.firstTriangle, part.triangleCount)) {
                geometry_ += 'f';
                for (const int vertex : triangle) {
                    geometry_ += ' ' + std::to_string(positions[vertex]) + '/';
                    if (!surface.uvs.empty()) geometry_ += std::to_string(uvs_ + vertex + 1);
                    geometry_ += '/' + std::to_string(normals_ + vertex + 1);
                }
                geometry_ += '\n';
            }
        }
        uvs_ += count(surface.uvs);
        normals_ += count(posed.normals);
    }

    /// Nothing is replaced until all is written, and the .obj file comes last.
    void finish() {
        files_.emplace_back(folder_ / (stem_ + ".mtl")).write(materials_);
        files_.front().write("mtllib " + stem_ + ".mtl\n");
        files_.front().write(geometry_);
        for (auto file = files_.rbegin(); file != files_.rend(); ++file) file->commit();
    }

private:
    /// Seams are closed, so that the mesh can be edited further. Returns each vertex's number in the file.
    std::vector<int> addPositions(const PosedSurface& posed) {
        const std::vector<Eigen::Vector4f>& colours = posed.surface->colours;
        std::vector<int> indices = weldIndices(posed.positions);
        for (int vertex = 0; vertex < count(indices); ++vertex) {
            const int twin = indices[vertex];
            if (twin != vertex && (colours.empty() || colours[twin] == colours[vertex])) {
                indices[vertex] = indices[twin];
                continue;
            }
            indices[vertex] = ++positions_;
            geometry_ += 'v' + numbers(posed.positions[vertex]);
            if (withColours_) {
                geometry_ +=
                    colours.empty() ? " 1 1 1" : numbers(Vec3f(colours[vertex].head<3>().unaryExpr(&srgbFromLinear)));
            }
            geometry_ += '\n';
        }
        return indices;
    }

    std::string addMaterial(const SurfacePart& part, const PosedSurface& posed) {
        std::optional<Vec3f> colour = part.colour;
        if (!colour && (part.texture || !posed.surface->colours.empty())) colour = Vec3f::Ones();
        if (!colour && posed.colour) colour = posed.colour->unaryExpr(&linearFromSrgb);
        const std::string name =
            asWord(part.name.empty() ? posed.name : part.name) + '.' + std::to_string(++materialCount_);
        const float exponent = std::min(2 / std::pow(part.roughness, 4.0F) - 2, 1000.0F);
        materials_ += "newmtl " + name + "\nNs " + numberText(exponent) + '\n';
        if (colour) materials_ += "Kd" + numbers(*colour) + '\n';
        if (part.texture) materials_ += "map_Kd " + addTexture(*part.texture) + '\n';
        return name;
    }

    std::string addTexture(const Image& image) {
        const auto [entry, isNew] =
            textures_.try_emplace(&image, stem_ + "_texture" + std::to_string(textures_.size() + 1) + ".png");
        if (isNew) files_.emplace_back(folder_ / entry->second).write(encodePng(image));
        return entry->second;
    }

    fs::path folder_;
    std::string stem_;
    bool withColours_;
    std::deque<AtomicFile> files_;
    std::string geometry_;
    std::string materials_;
    std::map<const Image*, std::string> textures_;
    int positions_ = 0;
    int uvs_ = 0;
    int normals_ = 0;
    int materialCount_ = 0;
};

}  // namespace

void writeObj(const fs::path& path, std::span<const PosedSurface> surfaces) {
    const auto coloured = [](const PosedSurface& posed) { return !posed.surface->colours.empty(); };
    ObjWriter writer(path, std::ranges::any_of(surfaces, coloured));
    for (const PosedSurface& posed : surfaces) writer.add(posed);
    writer.finish();
}

}  // namespace supple
