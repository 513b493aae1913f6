#include "core/model/frame_basis.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/alongside.hpp"
#include "core/model/frame_functions.hpp"
#include "core/model/frame_weights.hpp"
#include "core/model/presets.hpp"
#include "core/modes/enrichment.hpp"
#include "core/numerics/decompose.hpp"
#include "core/weights/supports.hpp"

namespace supple {
namespace {

/// Gives the weight of the first pinned patch and of all elastic frames to one more column.
SparseMatrix withRemainder(const SparseMatrix& weights, const Anchors& anchors, int remainderColumn) {
    SparseMatrix result;
    for (int node = 0; node < weights.rows(); ++node) {
        double remainder = 0;
        for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry) {
            const int column = weights.indices[entry];
            result.append(column, weights.values[entry]);
            if (column >= count(anchors.patches) || column == anchors.rigidCount) remainder += weights.values[entry];
        }
        if (remainder > 0) result.append(remainderColumn, remainder);
        result.endRow();
    }
    return result;
}

/// The free functions of the frames, and their inner products.
struct Span {
    FunctionSet functions;
    Matrix gram;
    FunctionSet elastic;  ///< Those of the elastic frames.
};

/// Weights that sum to one, or that are nearly linear, make some functions dependent.
Span independentSpan(const MaterialGrid& grid, const SparseMatrix& weights, const EnergyNorm& norm,
                     std::vector<FrameTerms> elastic, const FrameTerms* freeCarrier) {
    constexpr double leastIndependence = 1e-6;
    if (freeCarrier != nullptr) elastic.insert(elastic.begin(), *freeCarrier);
    const FunctionSet all = frameFunctions(grid, weights, elastic);
    const Matrix gram = norm.gram(all);
    std::vector<int> kept = independentVectors(gram, leastIndependence);
    Span span{selectFunctions(all, kept), gram(kept, kept)};
    if (freeCarrier != nullptr) std::erase_if(kept, [](int function) { return function < affineTerms; });
    span.elastic = selectFunctions(all, kept);
    return span;
}

/// The motions that the basis should hold besides the frames'. Sets `elastic` and `limbed` in the result.
WantedFields elasticFields(const ModelBase& base, const Anchors& anchors, int modes, FrameBasis& result,
                           const Progress& progress) {
    progress.report("Finding vibration modes", 0.25);
    const BodyDesign& design = base.model.design;
    const MaterialGrid& grid = base.model.grid();
    const Quadrature& quadrature = base.discretisation.quadrature;
    // A given number of modes is taken at its word.
    const bool measured = !design.model.modes;
    // Every limb of a pinned body sags, stout ones too.
    const bool hangs = anchors.anyPinned() && !design.rig;
    Supports supports{limbTips(grid, quadrature, anchors, measured ? presetFor(design.model.quality).limbs : 0, hangs)};
    // The lowest modes bend a free body's few limbs well enough, and more functions would make its contacts dearer.
    constexpr int fewestLimbs = 4;
    if (!hangs && count(supports.tips) < fewestLimbs) supports.tips.clear();
    result.limbed = !supports.tips.empty();
    if (measured && !anchors.anyPinned()) supports.footings = footingsOf(grid, quadrature, base.model.matter->vertices);
    result.elastic = std::make_unique<ElasticGrid>(grid, quadrature, anchors);
    return wantedFields(grid, quadrature, anchors, *result.elastic, base.model.matter->loadShares, supports, modes,
                        progress);
}

}  // namespace

FrameBasis makeFrameBasis(const ModelBase& base, const Anchors& anchors, int usualModes, const Progress& progress) {
    const BodyDesign& design = base.model.design;
    const VoxelBody& matter = *base.model.matter;
    const Quadrature& quadrature = base.discretisation.quadrature;
    const MaterialGrid& grid = matter.grid;
    const int patches = count(anchors.patches);
    const int modes = design.model.modes.value_or(usualModes);
    const bool vibrates = modes > 0 && !std::ranges::all_of(anchors.anchored, std::identity());
    checkUnknowns(design.model, anchors);
    const auto weigh = [&](const Progress& told) {
        return std::pair(weighFrames(design.model, matter, quadrature, anchors, told), EnergyNorm(grid, quadrature));
    };
    FrameBasis result{.anchorFrames = std::vector<AnchorFrame>(patches)};
    WantedFields fields;
    const auto [weighed, norm] = [&] {
        if (!vibrates) return weigh(progress);
        auto weighing = alongside([&] { return weigh(progress.silent()); });
        fields = elasticFields(base, anchors, modes, result, progress);
        return weighing.get();
    }();
    const FrameLayout& layout = weighed.layout;
    const FrameTerms carrier{patches + count(layout.frames), matter.surface->mesh.bounds().center()};
    const SparseMatrix weights = withRemainder(weighed.weights, anchors, carrier.weight);

    result.frames = describeFrames(grid, anchors, weighed);
    std::vector<FrameTerms> anchored;
    for (int patch = 0; patch < patches; ++patch) {
        if (patch == anchors.rigidCount) continue;
        anchored.push_back({patch, boundsOf(grid, anchors.patches[patch].nodes).center()});
        result.anchorFrames[patch] =
            result.carriers.emplace_back(AnchorFrame{affineTerms * count(result.carriers), anchored.back().origin});
    }
    result.basis.append(frameFunctions(grid, weights, anchored));

    std::vector<FrameTerms> elastic(layout.frames.size());
    for (int frame = 0; frame < count(elastic); ++frame) {
        elastic[frame] = {patches + frame, grid.restPosition(layout.frames[frame]), layout.cellRadius,
                          design.model.kind == FrameKind::Quadratic ? quadraticTerms : affineTerms};
    }
    const bool carrierHeld =
        anchors.anyPinned() && base.discretisation.anchors.pinned[anchors.patches[anchors.rigidCount].nodes.front()];
    Span span = independentSpan(grid, weights, norm, elastic, carrierHeld ? nullptr : &carrier);
    result.basis.append(std::move(span.elastic));
    result.carriers.push_back({result.basis.size(), carrier.origin});
    if (anchors.anyPinned()) result.anchorFrames[anchors.rigidCount] = result.carriers.back();
    result.basis.append(frameFunctions(grid, weights, {carrier}));

    if (!vibrates) return result;
    DeclaredForces declared = declaredForces(base.model, base.mechanics, quadrature, base.discretisation.clamps);
    if (!base.discretisation.clamps.empty()) addPatchMotions(declared, grid, quadrature, anchors, weighed.weights);
    const FullProblem atRest{grid,
                             quadrature,
                             anchors,
                             {.options = {.fibre = design.expects.fibre}},
                             Matrix::Zero(count(grid.nodes), 3),
                             0,
                             base.mechanics.muscles.get(),
                             std::vector<double>(design.muscles.size()),
                             base.mechanics.cavities.get()};
    addDeclared(fields, atRest, *result.elastic, declared, progress);
    if (anchors.rigidCount > 0) subtractRigidPatches(fields, grid, anchors, weights);
    // The places of dependent functions are refilled, and so is a part-filled eight, which costs as much as a full one.
    const int dropped = static_cast<int>(elastic.size()) * affineTerms - span.functions.size;
    const int earned = 3 * (modes + std::min(count(design.loads), 3) / 2) + std::max(0, dropped);
    const int wanted = roundUpToLanes(result.basis.size() + earned) - result.basis.size();
    const Preset preset = presetFor(design.model.quality);
    result.basis.append(
        norm.complement(span.functions, span.gram, std::move(fields),
                        {wanted, wanted + (design.model.modes ? 0 : preset.spareFunctions), preset.error}));
    return result;
}

}  // namespace supple
