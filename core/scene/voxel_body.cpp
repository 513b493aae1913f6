#include "core/scene/voxel_body.hpp"

#include "core/base/parallel.hpp"
#include "core/geometry/normals.hpp"
#include "core/geometry/weld.hpp"
#include "core/scene/dressing.hpp"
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
    const std::vector<Vec3> normals = vertexNormals(mesh);
    const std::vector<int> same = weldIndices(mesh.positions);
    std::vector<GridPoint> points(same.size());
    parallelFor(count(same), 1024, [&](int vertex) {
        if (same[vertex] == vertex) points[vertex] = locate(grid, mesh.positions[vertex], normals[vertex]);
    });
    for (int vertex = 0; vertex < count(same); ++vertex) points[vertex] = points[same[vertex]];
    return points;
}

}  // namespace

VoxelBody voxelizeBody(const BodyDesign& design, int voxelBudget, const Progress& progress) {
    progress.report("Reading the shape", 0);
    const Outline outline(design.shape);
    for (const std::string& doubt : outline.doubts) progress.warn(doubt);

    progress.report("Filling it with voxels", 0.04);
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
    VoxelBody matter{.grid = voxelize(outline.solid(), request, progress)};

    progress.report("Attaching the surface", 0.12);
    matter.surface = std::make_shared<const Surface>(outline.surface(longestEdge * matter.grid.spacing));
    if (Mesh facets = outline.boundary(); count(facets.triangles) <= mostFacets) matter.facets = std::move(facets);
    matter.vertices = embed(matter.grid, matter.surface->mesh);

    progress.report("Applying materials", 0.17);
    applyPins(matter, design.pins, progress);
    applyMaterials(matter.grid, design, progress);
    // Only elastic frames fit their functions to the material. The other methods add the fibres by themselves.
    if (const Fibre& fibre = design.expects.fibre; fibre.young > 0 && hasElasticFrames(design.model)) {
        for (Voxel& voxel : matter.grid.voxels)
            voxel.fibre = (std::sqrt(fibre.young / voxel.material.young) * Vec3(fibre.direction.data()).normalized())
                              .cast<float>();
    }
    matter.loadShares = shareLoads(matter.grid, outline, design.loads, progress);
    return matter;
}

}  // namespace supple
