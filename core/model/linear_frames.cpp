#include <algorithm>

#include "core/model/complete.hpp"
#include "core/model/dent_functions.hpp"
#include "core/model/flexibility.hpp"
#include "core/model/frame_basis.hpp"
#include "core/model/frame_functions.hpp"
#include "core/model/frame_weights.hpp"
#include "core/model/methods.hpp"
#include "core/model/presets.hpp"
#include "core/numerics/decompose.hpp"

namespace supple {
namespace {

/// The voxels in which any function from `first` on is alive.
std::vector<int> supportOf(const MaterialGrid& grid, const Basis& basis, int first) {
    std::vector<bool> alive(grid.nodes.size());
    for (int node = 0; node < count(alive); ++node)
        basis.visitNode(
            node, [&](int function, double value) { alive[node] = alive[node] || (function >= first && value != 0); });
    std::vector<int> support = allVoxels(grid);
    std::erase_if(support, [&](int voxel) {
        return std::ranges::none_of(grid.voxels[voxel].nodes, [&](int node) { return alive[node]; });
    });
    return support;
}

/// Of a basis that adds functions to the parent's, in `support` alone.
RestMatrices extendedMatrices(const Model& parent, const Basis& basis, const std::vector<int>& support) {
    const int known = parent.basis->size();
    const Mechanics& mechanics = *parent.mechanics;
    RestMatrices exact = integrate(parent.grid(), mechanics.discretisation->quadrature, basis, support);
    exact.mass.topLeftCorner(known, known) = mechanics.exact.mass.topLeftCorner(known, known);
    exact.stiffness.topLeftCorner(3 * known, 3 * known) = mechanics.exact.stiffness.topLeftCorner(3 * known, 3 * known);
    return exact;
}

std::shared_ptr<const Model> buildWithModes(ModelBase base, int modes, bool& limbed, const Progress& progress) {
    auto& [model, mechanics, discretisation] = base;
    const Preset preset = presetFor(model.design.model.quality);
    const MaterialGrid& grid = model.grid();
    const Clamping clamping = clampHolds(model, discretisation);
    discretisation.clamps = clamping.clamps;
    FrameBasis made = makeFrameBasis(base, clamping.anchors, modes, progress);
    limbed = made.limbed;
    made.basis.tabulate(count(grid.nodes));
    model.basis = std::make_shared<const Basis>(std::move(made.basis));
    model.frames = std::move(made.frames);
    for (const Anchor& patch : discretisation.anchors.patches) {
        const std::vector<Anchor>& all = clamping.anchors.patches;
        const auto same = std::ranges::find_if(
            all, [&](const Anchor& one) { return std::ranges::count(one.nodes, patch.nodes.front()) > 0; });
        discretisation.anchorFrames.push_back(made.anchorFrames[same - all.begin()]);
    }
    const bool dents = model.design.model.dents && !model.design.rig;
    if (dents && made.elastic && !clamping.clamps.empty())
        made.elastic = std::make_unique<ElasticGrid>(grid, discretisation.quadrature, discretisation.anchors);

    progress.report("Integrating", 0.75);
    mechanics.exact = integrate(grid, discretisation.quadrature, *model.basis, allVoxels(grid));
    mechanics.discretisation = std::make_shared<const Discretisation>(std::move(discretisation));
    model.rest = Coefficients::Zero(3, model.basis->paddedSize());
    mechanics.unit = Eigen::RowVectorXd::Zero(model.functions());
    for (const AnchorFrame& carrier : made.carriers) {
        model.rest.middleCols<affineTerms>(carrier.firstFunction) << carrier.origin, Mat3::Identity();
        mechanics.unit[carrier.firstFunction] = 1;
    }

    ElasticGrid* elastic = dents ? made.elastic.get() : nullptr;
    const int points = static_cast<int>(preset.pointsPerFunction * model.basis->size());
    return complete(std::move(model), std::move(mechanics), allVoxels(grid), points, progress, elastic);
}

}  // namespace

std::shared_ptr<const Model> buildFrames(ModelBase base, const Progress& progress) {
    const Preset preset = presetFor(base.model.design.model.quality);
    const bool held = base.model.pinned || std::ranges::any_of(base.model.design.expects.holds, &Hold::clamped);
    const bool mayGrow = !held && !base.model.design.model.modes && preset.shellModes > preset.modes;
    bool limbed = false;
    auto model = buildWithModes(base, preset.modes, limbed, progress);
    const auto& flexibility = model->mechanics->flexibility;
    if (!mayGrow || limbed || !flexibility || !flexibility->bendsLikeAShell()) return model;
    return buildWithModes(std::move(base), preset.shellModes, limbed, progress);
}

std::shared_ptr<const Model> withLocalFrame(const std::shared_ptr<const Model>& parent, const LocalFrame& frame,
                                            const Progress& progress) {
    constexpr int pointsPerLocalFunction = 8;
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

    // Functions that repeat what the model has, as when a frame is inserted twice, are left out.
    const int known = parent->basis->size();
    FunctionSet affine = frameFunctions(grid, weights, {{0, frame.at, added.radius}});
    Basis basis = *parent->basis;
    basis.append(affine);
    std::vector<int> kept;
    for (const int function :
         independentVectors(extendedMatrices(*parent, basis, supportOf(grid, basis, known)).mass, 1e-9)) {
        if (function >= known) kept.push_back(function - known);
    }
    affine = selectFunctions(affine, kept);
    basis = *parent->basis;
    basis.append(affine);
    // Without dents, a frame has just the functions that were published.
    if (!kept.empty() && mechanics.flexibility) {
        const int wanted = presetFor(model.design.model.quality).localFunctions - affine.size;
        basis.append(dentFunctions(*parent, added, affine, wanted, progress));
        mechanics.flexibility =
            std::make_shared<const Flexibility>(mechanics.flexibility->withFrame(frame.at, added.radius));
    }
    std::vector<int> support = supportOf(grid, basis, known);
    mechanics.exact = extendedMatrices(*parent, basis, support);
    const int addedPoints = pointsPerLocalFunction * (basis.size() - known);
    model.basis = std::make_shared<const Basis>(std::move(basis));

    model.rest.conservativeResizeLike(Coefficients::Zero(3, model.basis->paddedSize()));
    mechanics.unit.conservativeResizeLike(Eigen::RowVectorXd::Zero(model.functions()));
    return complete(std::move(model), std::move(mechanics), std::move(support), addedPoints, progress);
}

}  // namespace supple
