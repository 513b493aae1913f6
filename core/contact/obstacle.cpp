#include "core/contact/obstacle.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/geometry/distance.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/orient.hpp"
#include "core/geometry/ridges.hpp"
#include "core/geometry/tessellate.hpp"
#include "core/geometry/weld.hpp"

namespace supple {

namespace {

constexpr double flatAngle = 0.02;  ///< rad
constexpr double sharpEdgeAngle = 0.3;

void addTriangles(Obstacle& obstacle, const Mesh& given) {
    Mesh mesh = weldedAtSeams(given);
    const Orientation orientation = orient(mesh);
    Mesh outward = outwardMesh(mesh, orientation);
    // A closed mesh that faces inwards is a room.
    const bool room = 2 * std::ranges::count(orientation.facing, Facing::Inward) > count(outward.triangles);
    if (!room && holeCaps(outward).triangles.empty() && signedVolume(outward) > 0) obstacle.inside.emplace(outward);
    if (obstacle.inside || std::ranges::count(orientation.facing, Facing::Redundant) > count(outward.triangles) / 2) {
        mesh = std::move(outward);
    }
    std::erase_if(mesh.triangles, [&](const Triangle& triangle) { return areaVector(mesh, triangle).norm() == 0; });

    for (const Triangle& triangle : mesh.triangles) obstacle.normals.push_back(areaVector(mesh, triangle).normalized());
    for (const Ridge& ridge : findRidges(mesh, flatAngle)) {
        if (obstacle.inside && !ridge.convex) continue;
        obstacle.edges.push_back({.from = mesh.positions[ridge.vertices[0]],
                                  .to = mesh.positions[ridge.vertices[1]],
                                  .outward = ridge.outward,
                                  .roundness = ridge.angle > sharpEdgeAngle ? 0 : ridge.radius});
    }
    obstacle.bounds = mesh.bounds();
    obstacle.tree.emplace(std::move(mesh));
}

Mesh scaledMesh(const MeshShape& shape) {
    if (!shape.surface) throw InputError(shape.path.string() + ": the collider's mesh is not loaded");
    Mesh mesh = shape.surface->mesh;
    for (Vec3& position : mesh.positions) position *= shape.scale;
    return mesh;
}

}  // namespace

Obstacle::Obstacle(const ColliderSpec& spec) : form(spec.form) {
    if (const auto* box = std::get_if<Box>(&form)) addTriangles(*this, tessellate(*box).mesh);
    if (const auto* shape = std::get_if<MeshShape>(&form)) addTriangles(*this, scaledMesh(*shape));
    if (const auto* capsule = std::get_if<Capsule>(&form)) round = *capsule;
    if (const auto* sphere = std::get_if<Sphere>(&form)) {
        round = {.from = sphere->centre, .to = sphere->centre, .radius = sphere->radius};
    }
    if (round) {
        bounds = boundsOf(*round);
        edges.push_back({.from = round->from, .to = round->to, .radius = round->radius, .roundness = round->radius});
    }
    std::vector<Bounds> boxes;
    boxes.reserve(edges.size());
    for (const Edge& edge : edges) boxes.push_back(boundsOf(Capsule{edge.from, edge.to, edge.radius}));
    edgeTree = BoxTree(boxes, 1);
}

}  // namespace supple
