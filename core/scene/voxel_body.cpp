#include "core/scene/voxel_body.hpp"

#include "core/scene/casting.hpp"
#include "core/scene/dressing.hpp"

namespace supple {

VoxelBody voxelizeBody(const BodyDesign& design, int voxelBudget, const Progress& progress) {
    const auto casting = castBody(design, voxelBudget, progress);
    for (const std::string& warning : casting->warnings) progress.warn(warning);
    VoxelBody matter{
        .casting = casting, .surface = casting->surface, .vertices = casting->vertices, .grid = casting->grid};

    progress.report("Applying materials", 0.17);
    applyPins(matter, design.pins, progress);
    applyMaterials(matter.grid, design, progress);
    // Only elastic frames fit their functions to the material. The other methods add the fibres by themselves.
    if (const Fibre& fibre = design.expects.fibre; fibre.young > 0 && hasElasticFrames(design.model)) {
        for (Voxel& voxel : matter.grid.voxels)
            voxel.fibre = (std::sqrt(fibre.young / voxel.material.young) * Vec3(fibre.direction.data()).normalized())
                              .cast<float>();
    }
    if (!design.loads.empty())
        matter.loadShares = shareLoads(matter.grid, Outline(design.shape), design.loads, progress);
    return matter;
}

}  // namespace supple
