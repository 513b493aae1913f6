#include <algorithm>
#include <numeric>

#include "core/model/complete.hpp"
#include "core/model/frame_basis.hpp"
#include "core/model/frame_functions.hpp"
#include "core/model/presets.hpp"
#include "core/numerics/decompose.hpp"
#include "core/voxel/locate.hpp"
#include "core/weights/local_weight.hpp"

namespace supple {
namespace {

std::vector<int> allVoxels(const MaterialGrid& grid) {
    std::vector<int> voxels(grid.voxels.size());
    std::iota(voxels.begin(), voxels.end(), 0);
    return voxels;
}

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

std::shared_ptr<const Model> buildWithoutLocalFrames(const BodyDesign& design, const Progress& progress) {
    const Preset preset = presetFor(design.model.quality);
    Model model{.design = design,
                .matter = std::make_shared<const Embodiment>(embody(design, preset.voxels, progress))};
    const MaterialGrid& grid = model.grid();
    Groundwork groundwork{makeQuadrature(grid), findAnchors(grid)};
    FrameBasis made = makeFrameBasis(design, *model.matter, groundwork.quadrature, groundwork.anchors, progress);
    model.basis = std::make_shared<const Basis>(std::move(made.basis));
    model.frames = std::move(made.frames);
    model.pinned = groundwork.anchors.anyPinned();
    groundwork.anchorFrames = std::move(made.anchorFrames);

    progress.report("Integrating", 0.75);
    Mechanics mechanics{.exact = integrate(grid, groundwork.quadrature, *model.basis, allVoxels(grid))};
    mechanics.groundwork = std::make_shared<const Groundwork>(std::move(groundwork));
    model.rest = Coefficients::Zero(3, model.basis->paddedSize());
    mechanics.unit = Eigen::RowVectorXd::Zero(model.functions());
    for (const AnchorFrame& carrier : made.carriers) {
        model.rest.middleCols<affineTerms>(carrier.firstFunction) << carrier.origin, Mat3::Identity();
        mechanics.unit[carrier.firstFunction] = 1;
    }
    measureMaterial(model, mechanics);
    const int points = static_cast<int>(preset.pointsPerFunction * model.basis->size());
    return complete(std::move(model), std::move(mechanics), allVoxels(grid), points, progress);
}

/// Integrates over the new frame's support alone, and keeps the rest of the parent.
std::shared_ptr<const Model> withLocalFrame(const std::shared_ptr<const Model>& parent, const LocalFrame& frame,
                                            const Progress& progress) {
    constexpr int addedPoints = 32;
    constexpr double smallestRadius = 2.5;  // Voxels: any less, and the grid cannot hold the weight.
    const MaterialGrid& grid = parent->grid();
    Model model = *parent;
    Mechanics mechanics = *parent->mechanics;
    const Groundwork& groundwork = *mechanics.groundwork;
    model.parent = parent;
    model.design.localFrames.push_back(frame);

    const GridPoint centre = locate(grid, frame.at);
    const double radius = std::max(frame.radius, smallestRadius * grid.spacing);
    const Eigen::VectorXd weight = localWeight(grid, groundwork.anchors, centre, radius);
    model.frames.push_back(
        {FrameRole::Local, centre, radius, std::make_shared<const Eigen::VectorXf>(weight.cast<float>())});
    SparseMatrix weights;
    for (const double value : weight) {
        if (value > 0) weights.append(0, value);
        weights.endRow();
    }
    std::vector<int> support = allVoxels(grid);
    std::erase_if(support, [&](int voxel) { return weight(grid.voxels[voxel].nodes).isZero(0); });

    // Functions that repeat what the model has, as when a frame is inserted twice, are left out.
    const int known = parent->basis->size();
    const FunctionSet functions = frameFunctions(grid, weights, {{0, frame.at, radius}});
    const auto extendBy = [&](const FunctionSet& added) {
        Basis basis = *parent->basis;
        basis.append(added);
        mechanics.exact = integrate(grid, groundwork.quadrature, basis, support);
        mechanics.exact.mass.topLeftCorner(known, known) = parent->mechanics->exact.mass.topLeftCorner(known, known);
        mechanics.exact.stiffness.topLeftCorner(3 * known, 3 * known) =
            parent->mechanics->exact.stiffness.topLeftCorner(3 * known, 3 * known);
        model.basis = std::make_shared<const Basis>(std::move(basis));
    };
    extendBy(functions);
    std::vector<int> kept;
    for (const int function : independentVectors(mechanics.exact.mass, 1e-9)) {
        if (function >= known) kept.push_back(function - known);
    }
    if (count(kept) < functions.size) extendBy(selectFunctions(functions, kept));

    model.rest.conservativeResizeLike(Coefficients::Zero(3, model.basis->paddedSize()));
    mechanics.unit.conservativeResizeLike(Eigen::RowVectorXd::Zero(model.functions()));
    if (kept.empty()) support.clear();
    return complete(std::move(model), std::move(mechanics), std::move(support), addedPoints, progress);
}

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

}  // namespace

std::shared_ptr<const Model> buildModel(const BodyDesign& design, const Progress& progress,
                                        const std::shared_ptr<const Model>& previous) {
    std::shared_ptr<const Model> model = reusablePart(previous, design);
    if (model == nullptr) {
        BodyDesign plain = design;
        plain.localFrames.clear();
        model = buildWithoutLocalFrames(plain, progress);
    }
    for (int frame = count(model->design.localFrames); frame < count(design.localFrames); ++frame) {
        model = withLocalFrame(model, design.localFrames[frame], progress);
    }
    progress.report("Ready", 1);
    return model;
}

}  // namespace supple
