#include <numeric>

#include "core/model/declared.hpp"
#include "core/model/presets.hpp"

namespace supple {
namespace {

void measureMaterial(Model& model, Mechanics& mechanics) {
    double slowness = 0;
    for (const Voxel& voxel : model.grid().voxels) {
        const double volume = model.grid().volume(voxel);
        model.volume += volume;
        slowness += volume * voxel.material.density / voxel.material.mu();
        if (!voxel.rigid) mechanics.storableEnergy += volume * (voxel.material.lambda() + 2 * voxel.material.mu());
    }
    mechanics.size = model.matter->surface->mesh.bounds().diagonal().norm();
    mechanics.crossingTime = mechanics.size * std::sqrt(slowness / model.volume);
}

}  // namespace

ModelBase makeModelBase(const BodyDesign& design, const Progress& progress, std::optional<int> resolution) {
    BodyDesign resolved = design;
    if (!design.model.resolution) resolved.model.resolution = resolution;
    ModelBase base;
    auto& [model, mechanics, discretisation] = base;
    model.design = design;
    const Preset preset = presetFor(design.model.quality);
    const bool held = !design.pins.empty() || std::ranges::any_of(design.expects.holds, &Hold::clamped);
    const bool pinnedMesh = held && !design.rig && std::holds_alternative<MeshShape>(design.shape.form);
    model.matter = std::make_shared<const VoxelBody>(
        voxelizeBody(resolved, pinnedMesh ? preset.pinnedMeshVoxels : preset.voxels, progress));
    discretisation = {makeQuadrature(model.grid()), findAnchors(model.grid())};
    model.pinned = discretisation.anchors.anyPinned();
    measureMaterial(model, mechanics);
    prepareActuators(base, progress);
    return base;
}

std::vector<int> allVoxels(const MaterialGrid& grid) {
    std::vector<int> voxels(grid.voxels.size());
    std::iota(voxels.begin(), voxels.end(), 0);
    return voxels;
}

}  // namespace supple
