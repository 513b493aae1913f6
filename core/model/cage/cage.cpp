#include "core/model/cage/cage.hpp"

#include <algorithm>

#include "core/geometry/edges.hpp"
#include "core/geometry/hull.hpp"
#include "core/geometry/measure.hpp"
#include "core/geometry/offset_surface.hpp"
#include "core/geometry/orient.hpp"
#include "core/geometry/weld.hpp"
#include "core/geometry/winding.hpp"
#include "core/model/presets.hpp"

namespace supple {
namespace {

/// Each vertex and triangle has a function that reaches all the material, so the cost grows with their square.
constexpr int mostVertices = 300;

/// Whether the cage winds around each vertex of the surface from one to `mostTimes` times.
bool encloses(const Mesh& cage, const Mesh& surface, int mostTimes) {
    const WindingField winding(cage);
    return std::ranges::all_of(surface.positions, [&](const Vec3& point) {
        const double times = winding.at(point);
        return times > 0.5 && times < mostTimes + 0.5;
    });
}

Mesh inflated(Mesh cage, double distance) {
    std::vector<Vec3> normals(cage.positions.size(), Vec3::Zero());
    for (const Triangle& triangle : cage.triangles) {
        for (const int vertex : triangle) normals[vertex] += areaVector(cage, triangle).normalized();
    }
    for (int vertex = 0; vertex < count(normals); ++vertex)
        cage.positions[vertex] += distance * normals[vertex].normalized();
    return cage;
}

Mesh adopt(const MeshShape& file, double scale, const Mesh& surface, const Progress& progress) {
    constexpr int mostPercent = 25;
    const std::string name = file.path.string();
    Mesh cage = weldedAtSeams(file.surface->mesh);
    cage = welded(outwardMesh(cage, orient(cage)));
    for (Vec3& position : cage.positions) position *= scale;
    bool closed = !cage.triangles.empty();
    Edges(cage).forEach(
        [&](auto uses) { closed = closed && uses.size() == 2 && uses[0].direction != uses[1].direction; });
    if (!closed) throw InputError(name + ": a cage must be closed, with two triangles on each edge");
    if (count(cage.positions) > mostVertices) {
        throw InputError(name + ": the cage has " + std::to_string(cage.positions.size()) + " vertices; the limit is " +
                         std::to_string(mostVertices));
    }
    for (int percent = 0; percent <= mostPercent; ++percent) {
        progress.check();
        Mesh grown = inflated(cage, percent * surface.bounds().diagonal().norm() / 100);
        if (!encloses(grown, surface, 3)) continue;
        if (percent > 0)
            progress.warn(name + ": the cage did not enclose the model, and was inflated by " +
                          std::to_string(percent) + "% of its size");
        return grown;
    }
    throw InputError(name + ": the cage does not enclose the model, even when inflated by " +
                     std::to_string(mostPercent) + "% of its size");
}

/// A wider berth gives a simpler surface, with fewer handles and narrow gaps for a few vertices to get around.
Mesh construct(const Mesh& surface, int vertices, const Progress& progress) {
    constexpr int attempts = 10;
    const TriangleTree tree(surface);
    for (int attempt = 0; attempt < attempts; ++attempt) {
        progress.check();
        const double berth = 0.03 * std::pow(1.4, attempt) * surface.bounds().diagonal().norm();
        Mesh cage = coarseHull(offsetSurface(tree, berth), vertices, 0.7 * berth);
        if (count(cage.positions) <= vertices && encloses(cage, surface, 1)) return cage;
    }
    throw InputError("no cage of " + std::to_string(vertices) +
                     R"( vertices was found around the model; raise "cage_vertices")");
}

}  // namespace

Mesh cageFor(const BodyDesign& design, const Mesh& surface, const Progress& progress) {
    const ModelOptions& options = design.model;
    if (!options.cage)
        return construct(surface, options.cageVertices.value_or(presetFor(options.quality).cageVertices), progress);
    const auto* file = std::get_if<MeshShape>(&design.shape.form);
    return adopt(*options.cage, file != nullptr ? file->scale : 1, surface, progress);
}

}  // namespace supple
