#include <numeric>

#include "core/model/declared.hpp"
#include "core/model/presets.hpp"
#include "core/scene/casting.hpp"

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

int voxelBudget(const BodyDesign& design) {
    const Preset preset = presetFor(design.model.quality);
    const bool held = !design.pins.empty() || std::ranges::any_of(design.expects.holds, &Hold::clamped);
    const bool pinnedMesh = held && !design.rig && std::holds_alternative<MeshShape>(design.shape.form);
    return pinnedMesh ? preset.pinnedMeshVoxels : preset.voxels;
}

}  // namespace

std::shared_ptr<const Casting> castAhead(const BodyDesign& design, const Progress& progress) {
    if (design.rig || design.model.method != Method::Frames) return nullptr;
    return castBody(design, voxelBudget(design), progress);
}

ModelBase makeModelBase(const BodyDesign& design, const Progress& progress, std::optional<int> resolution) {
    BodyDesign resolved = design;
    if (!design.model.resolution) resolved.model.resolution = resolution;
    ModelBase base;
    auto& [model, mechanics, discretisation] = base;
    model.design = design;
    model.matter = std::make_shared<const VoxelBody>(voxelizeBody(resolved, voxelBudget(design), progress));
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
