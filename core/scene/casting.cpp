#include "core/scene/casting.hpp"

#include "core/base/alongside.hpp"
#include "core/base/shared_cache.hpp"
#include "core/geometry/normals.hpp"
#include "core/geometry/weld.hpp"
#include "core/scene/outline.hpp"
#include "core/voxel/locate.hpp"

namespace supple {
namespace {

constexpr int mostFacets = 8000;

/// In voxels. An edge stays straight, so a longer one could not follow the material.
constexpr double longestEdge = 1.5;

template <class Zoned>
std::vector<Box> boxesOf(const std::vector<Zoned>& items) {
    std::vector<Box> boxes;
    for (const Zoned& item : items) {
        if (const auto* box = std::get_if<Box>(&item.where)) boxes.push_back(*box);
    }
    return boxes;
}

/// Vertices at one position have one normal, and so end up at one material point.
std::vector<GridPoint> embed(const MaterialGrid& grid, const Mesh& mesh) {
    auto welding = alongside([&] { return weldIndices(mesh.positions); });
    const std::vector<Vec3> normals = vertexNormals(mesh);
    const std::vector<int> same = welding.get();
    std::vector<GridPoint> points(same.size());
    parallelFor(count(same), 1024, [&](int vertex) {
        if (same[vertex] == vertex) points[vertex] = locate(grid, mesh.positions[vertex], normals[vertex]);
    });
    for (int vertex = 0; vertex < count(same); ++vertex) points[vertex] = points[same[vertex]];
    return points;
}

}  // namespace

Casting::Casting(Shape source, GridRequest wanted, Progress progress)
    : shape(std::move(source)), request(std::move(wanted)) {
    progress.onWarning = [this](const std::string& warning) { warnings.push_back(warning); };
    progress.report("Reading the shape", 0);
    const Outline outline(shape);
    warnings = outline.doubts;

    progress.report("Filling it with voxels", 0.04);
    auto bounding = alongside([&] { return outline.boundary(); });
    grid = voxelize(outline.solid(), request, progress);

    progress.report("Attaching the surface", 0.12);
    surface = std::make_shared<const Surface>(outline.surface(longestEdge * grid.spacing));
    if (Mesh boundary = bounding.get(); count(boundary.triangles) <= mostFacets) facets = std::move(boundary);
    vertices = embed(grid, surface->mesh);
}

std::shared_ptr<const Casting> castBody(const BodyDesign& design, int voxelBudget, const Progress& progress) {
    GridRequest request{.voxelBudget = voxelBudget,
                        .resolution = design.model.resolution,
                        .regions = boxesOf(design.regions),
                        .pins = boxesOf(design.pins)};
    for (const Muscle& muscle : design.muscles) {
        if (const auto* box = muscle.where ? std::get_if<Box>(&*muscle.where) : nullptr)
            request.regions.push_back(*box);
    }
    for (const Hold& hold : design.expects.holds) {
        if (const auto* box = std::get_if<Box>(&hold.where); box != nullptr && hold.clamped)
            request.pins.push_back(*box);
    }
    const auto matches = [&](const Casting& known) { return known.shape == design.shape && known.request == request; };
    return SharedCache<Casting>::get(matches, design.shape, request, progress);
}

}  // namespace supple
