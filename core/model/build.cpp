#include "core/model/methods.hpp"
#include "core/model/rig/rig_build.hpp"

namespace supple {
namespace {

/// The nearest ancestor of `model`, or itself, from which `design` follows by adding local frames.
std::shared_ptr<const Model> reusablePart(std::shared_ptr<const Model> model, BodyDesign design) {
    const std::vector<LocalFrame> wanted = design.localFrames;
    for (; model != nullptr; model = model->parent) {
        const int had = count(model->design.localFrames);
        if (had > count(wanted)) continue;
        design.localFrames.assign(wanted.begin(), wanted.begin() + had);
        if (design == model->design) break;
    }
    return model;
}

std::shared_ptr<const Model> buildWithLinearFrames(const BodyDesign& design, const Progress& progress,
                                                   const std::shared_ptr<const Model>& previous) {
    std::shared_ptr<const Model> model = reusablePart(previous, design);
    if (model == nullptr) {
        BodyDesign plain = design;
        plain.localFrames.clear();
        model = buildFrames(makeModelBase(plain, progress), progress);
    }
    for (int frame = count(model->design.localFrames); frame < count(design.localFrames); ++frame) {
        model = withLocalFrame(model, design.localFrames[frame], progress);
    }
    return model;
}

std::shared_ptr<const Model> buildByMethod(const BodyDesign& design, const Progress& progress,
                                           const std::shared_ptr<const Model>& previous) {
    if (design.rig) return buildRigged(design, progress, previous);
    switch (design.model.method) {
        case Method::Voxels:
            return buildVoxelModel(design, progress);
        case Method::Tets:
            return buildTetModel(design, progress);
        case Method::Cage:
            return buildCageModel(design, progress);
        case Method::Frames:
            break;
    }
    if (design.model.kind == FrameKind::Rigid) return buildRigidFrames(design, progress);
    return buildWithLinearFrames(design, progress, previous);
}

}  // namespace

std::shared_ptr<const Model> buildModel(const BodyDesign& design, const Progress& progress,
                                        const std::shared_ptr<const Model>& previous) {
    std::shared_ptr<const Model> model = buildByMethod(design, progress, previous);
    progress.report("Ready", 1);
    return model;
}

}  // namespace supple
