#include "core/scene/outline.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/geometry/enclosure.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/normals.hpp"
#include "core/geometry/orient.hpp"
#include "core/geometry/subdivide.hpp"
#include "core/geometry/tessellate.hpp"
#include "core/geometry/weld.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/scan/tissue_field.hpp"

namespace supple {

namespace {

constexpr int maxNewTriangles = 200'000;

/// Turns the triangles that face inwards, and with them the normals that went the same way.
void turnOutwards(Surface& surface, const Orientation& orientation) {
    if (std::ranges::count(orientation.facing, Facing::Inward) == 0) return;
    std::vector<double> agreement(surface.normals.size(), 0);
    for (int index = 0; index < count(surface.mesh.triangles); ++index) {
        Triangle& triangle = surface.mesh.triangles[index];
        if (orientation.facing[index] == Facing::Inward) std::swap(triangle[1], triangle[2]);
        const Vec3 vector = areaVector(surface.mesh, triangle);
        for (const int vertex : triangle) agreement[vertex] += vector.dot(surface.normals[vertex].cast<double>());
    }
    for (int vertex = 0; vertex < count(agreement); ++vertex) {
        if (agreement[vertex] < 0) surface.normals[vertex] *= -1;
    }
}

/// What its user may not expect of the solid that a mesh becomes, or nothing.
std::string doubtAbout(const Mesh& mesh) {
    constexpr double mostArea = 0.6;
    constexpr double wideOpen = 0.06;
    const Enclosure enclosure = enclosureOf(mesh);
    const bool mainPart = enclosure.area >= mostArea;
    if (std::abs(signedVolume(mesh)) <= 1e-6 * std::pow(area(mesh), 1.5) ||
        (mainPart && enclosure.facing >= sheetFacing))
        return ": it encloses no volume, so it is simulated as a sheet that is about half a voxel thick";
    if (!mainPart || enclosure.openArea < wideOpen) return {};
    return ": it has " +
           (enclosure.openings == 1 ? "a wide opening" : std::to_string(enclosure.openings) + " openings") +
           ", as a garment or a bowl has, and is filled solid; give it a wall with two sides to keep it hollow";
}

}  // namespace

Outline::Outline(const Shape& shape) {
    add(shape);
    const Vec3 size = solid_.bounds.sizes();
    if (solid_.bounds.isEmpty() || size.maxCoeff() <= 0) throw InputError("the shape has no extent");
    if (!(size.norm() > 1e-12 && size.norm() < 1e12)) throw InputError("the shape is too small or too large");
    if (size.maxCoeff() < 1e-9 * solid_.bounds.center().norm()) {
        throw InputError("the shape is too far from the origin for its size");
    }
    for (const Box& box : solid_.boxes) {
        if ((box.max - box.min).minCoeff() < 1e-3 * size.maxCoeff()) append(solid_.skin, tessellate(box).mesh);
    }
}

void Outline::add(const Shape& shape) {
    std::visit([this](const auto& form) { add(form); }, shape.form);
}

void Outline::add(const UnionShape& shapes) {
    for (const Shape& shape : shapes.shapes) add(shape);
}

void Outline::add(const Box& box) {
    if (!((box.max - box.min).array() >= 0).all()) throw InputError("a box has its min beyond its max");
    solid_.boxes.push_back(box);
    solid_.bounds.extend(box.min).extend(box.max);
    visible_.emplace_back(box);
    ++parts_;
}

void Outline::add(const Sphere& sphere) {
    if (!(sphere.radius > 0) || !sphere.centre.allFinite()) throw InputError("a sphere has no extent");
    Surface surface = tessellate(sphere);
    solid_.spheres.push_back(sphere);
    solid_.bounds.extend(surface.mesh.bounds());
    append(solid_.skin, surface.mesh);
    visible_.emplace_back(std::move(surface));
    ++parts_;
}

/// An extraction is closed and faces outwards as it is.
void Outline::addVolume(const MeshShape& shape) {
    Mesh solid = extract(shape.volume, *shape.tissues)->solid;
    Surface surface = colouredSurface(shape);
    for (Mesh* mesh : {&solid, &surface.mesh}) {
        for (Vec3& position : mesh->positions) position *= shape.scale;
        solid_.bounds.extend(mesh->bounds());
    }
    append(solid_.skin, solid);
    solid_.meshes.push_back(std::move(solid));
    visible_.emplace_back(std::move(surface));
    ++parts_;
}

void Outline::add(const MeshShape& shape) {
    if (shape.source == Source::Volume) return addVolume(shape);
    if (!shape.surface || shape.surface->mesh.triangles.empty()) {
        throw InputError(shape.path.string() + ": the mesh has no triangles");
    }
    Surface surface = *shape.surface;
    for (Vec3& position : surface.mesh.positions) {
        position *= shape.scale;
        if (!position.allFinite()) throw InputError(shape.path.string() + ": a vertex is not a finite number");
    }
    if (surface.normals.size() != surface.mesh.positions.size()) computeNormals(surface);
    if (surface.parts.empty()) surface.parts = {{.triangleCount = count(surface.mesh.triangles)}};

    const Mesh mesh = weldedAtSeams(surface.mesh);
    if (area(mesh) < 1e-12 * mesh.bounds().diagonal().squaredNorm())
        throw InputError(shape.path.string() + ": its triangles have no area: all its vertices lie on a line");
    const Orientation orientation = orient(mesh);
    turnOutwards(surface, orientation);
    solid_.meshes.push_back(outwardMesh(mesh, orientation));
    if (const std::string doubt = doubtAbout(solid_.meshes.back()); !doubt.empty())
        doubts.push_back(shape.path.string() + doubt);
    solid_.bounds.extend(mesh.bounds());
    append(solid_.skin, mesh);
    visible_.emplace_back(std::move(surface));
    parts_ += orientation.parts;
}

Surface Outline::surface(double maxEdge) const {
    Surface whole;
    for (const auto& part : visible_) {
        if (const auto* box = std::get_if<Box>(&part)) {
            const double finest = std::sqrt(4 * area(tessellate(*box).mesh) * count(visible_) / maxNewTriangles);
            append(whole, tessellate(*box, std::max(maxEdge, finest)));
        } else {
            append(whole, subdivided(std::get<Surface>(part), maxEdge, maxNewTriangles / count(visible_)));
        }
    }
    return whole;
}

Mesh Outline::boundary() const {
    Mesh whole;
    for (const Box& box : solid_.boxes) append(whole, tessellate(box).mesh);
    for (const Sphere& sphere : solid_.spheres) append(whole, tessellate(sphere).mesh);
    for (const Mesh& mesh : solid_.meshes) append(whole, mesh);
    return whole;
}

}  // namespace supple
