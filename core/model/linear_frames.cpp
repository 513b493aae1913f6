#include <algorithm>

#include "core/model/complete.hpp"
#include "core/model/frame_basis.hpp"
#include "core/model/frame_functions.hpp"
#include "core/model/frame_weights.hpp"
#include "core/model/methods.hpp"
#include "core/model/presets.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {

std::shared_ptr<const Model> buildFrames(ModelBase base, const Progress& progress) {
    auto& [model, mechanics, discretisation] = base;
    const Preset preset = presetFor(model.design.model.quality);
    const MaterialGrid& grid = model.grid();
    FrameBasis made =
        makeFrameBasis(model.design, *model.matter, discretisation.quadrature, discretisation.anchors, progress);
    model.basis = std::make_shared<const Basis>(std::move(made.basis));
    model.frames = std::move(made.frames);
    discretisation.anchorFrames = std::move(made.anchorFrames);

    progress.report("Integrating", 0.75);
    mechanics.exact = integrate(grid, discretisation.quadrature, *model.basis, allVoxels(grid));
    mechanics.discretisation = std::make_shared<const Discretisation>(std::move(discretisation));
    model.rest = Coefficients::Zero(3, model.basis->paddedSize());
    mechanics.unit = Eigen::RowVectorXd::Zero(model.functions());
    for (const AnchorFrame& carrier : made.carriers) {
        model.rest.middleCols<affineTerms>(carrier.firstFunction) << carrier.origin, Mat3::Identity();
        mechanics.unit[carrier.firstFunction] = 1;
    }
    const bool dents = model.design.model.dents || model.design.model.quality == Quality::Fine;
    ElasticGrid* elastic = dents && !model.design.rig ? made.elastic.get() : nullptr;
    const int points = static_cast<int>(preset.pointsPerFunction * model.basis->size());
    return complete(std::move(model), std::move(mechanics), allVoxels(grid), points, progress, elastic);
}

std::shared_ptr<const Model> withLocalFrame(const std::shared_ptr<const Model>& parent, const LocalFrame& frame,
                                            const Progress& progress) {
    constexpr int addedPoints = 32;
    const MaterialGrid& grid = parent->grid();
    Model model = *parent;
    Mechanics mechanics = *parent->mechanics;
    const Discretisation& discretisation = *mechanics.discretisation;
    model.parent = parent;
    mechanics.tilePattern.clear();
    model.design.localFrames.push_back(frame);

    const Frame& added = model.frames.emplace_back(makeLocalFrame(grid, discretisation.anchors, frame));
    const Eigen::VectorXf& weight = *added.weights;
    SparseMatrix weights;
    for (const double value : weight) {
        if (value > 0) weights.append(0, value);
        weights.endRow();
    }
    std::vector<int> support = allVoxels(grid);
    std::erase_if(support, [&](int voxel) { return weight(grid.voxels[voxel].nodes).isZero(0); });

    // Functions that repeat what the model has, as when a frame is inserted twice, are left out.
    const int known = parent->basis->size();
    const FunctionSet functions = frameFunctions(grid, weights, {{0, frame.at, added.radius}});
    const auto extendBy = [&](const FunctionSet& set) {
        Basis basis = *parent->basis;
        basis.append(set);
        mechanics.exact = integrate(grid, discretisation.quadrature, basis, support);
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

}  // namespace supple
