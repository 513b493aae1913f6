#include "core/model/complete.hpp"
#include "core/model/frame_functions.hpp"
#include "core/model/frame_weights.hpp"
#include "core/model/methods.hpp"
#include "core/model/presets.hpp"
#include "core/model/rigid/dual_blend.hpp"
#include "core/model/rigid/dual_elasticity.hpp"
#include "core/model/rigid/springs.hpp"
#include "core/weights/weight_table.hpp"

namespace supple {
namespace {

/// The anchors, the placed frames and the inserted ones alike.
struct RigidFrames {
    SparseMatrix weights;
    std::vector<Vec3> origins;
    bool rod = false;  ///< As in DualBlend.
};

/// Rigid frames cannot be added at zero, as affine ones are, so an inserted one takes its weight from the others.
RigidFrames weighRigidFrames(Model& model, const Discretisation& discretisation, const Progress& progress) {
    const MaterialGrid& grid = model.grid();
    FrameWeights weighed =
        weighFrames(model.design.model, *model.matter, discretisation.quadrature, discretisation.anchors, progress);
    model.frames = describeFrames(grid, discretisation.anchors, weighed);
    RigidFrames frames{std::move(weighed.weights)};
    for (const Anchor& patch : discretisation.anchors.patches)
        frames.origins.emplace_back(boundsOf(grid, patch.nodes).center());
    for (const GridPoint& point : weighed.layout.frames) frames.origins.push_back(grid.restPosition(point));
    for (const ChainLink& link : weighed.links) frames.origins[link.column] = link.at;
    frames.rod = !weighed.links.empty();
    for (const LocalFrame& local : model.design.localFrames) {
        const Frame& added = model.frames.emplace_back(makeLocalFrame(grid, discretisation.anchors, local));
        frames.weights = withShare(frames.weights, count(frames.origins), added.weights->cast<double>());
        frames.origins.push_back(local.at);
    }
    if (count(frames.origins) > Spinors::mostFrames) {
        throw InputError("there are " + std::to_string(count(frames.origins)) + " rigid frames; the limit is " +
                         std::to_string(Spinors::mostFrames));
    }
    return frames;
}

/// Adds a rod's term (see DualBlend) to the functions, so that linear blending has it too.
void addRodTerm(SparseMatrix& functions, const RigidFrames& frames) {
    const SparseMatrix& weights = frames.weights;
    for (int node = 0; node < weights.rows(); ++node) {
        Vec3 blended = Vec3::Zero();
        for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry)
            blended += weights.values[entry] * frames.origins[weights.indices[entry]];
        for (int entry = weights.starts[node]; entry < weights.starts[node + 1]; ++entry)
            Vec3::Map(&functions.values[affineTerms * entry + 1]) +=
                weights.values[entry] / 2 * (frames.origins[weights.indices[entry]] - blended);
    }
}

void makeFunctions(ModelBase& base, const RigidFrames& frames, bool withSpinors) {
    auto& [model, mechanics, discretisation] = base;
    std::vector<FrameTerms> terms;
    for (const Vec3& origin : frames.origins) terms.push_back({count(terms), origin});
    FunctionSet functions = frameFunctions(model.grid(), frames.weights, terms);
    if (frames.rod) addRodTerm(functions.local, frames);
    if (withSpinors) functions.size = Spinors::columnsPerFrame * count(terms);
    Basis basis;
    basis.append(std::move(functions));
    model.basis = std::make_shared<const Basis>(std::move(basis));
    model.rest = Coefficients::Zero(3, model.basis->paddedSize());
    mechanics.unit = Eigen::RowVectorXd::Zero(model.functions());
    for (int frame = 0; frame < count(terms); ++frame) {
        model.rest.middleCols<affineTerms>(affineTerms * frame) << frames.origins[frame], Mat3::Identity();
        mechanics.unit[affineTerms * frame] = 1;
        (frame < count(discretisation.anchors.patches) ? discretisation.anchorFrames : discretisation.rigidFrames)
            .push_back({affineTerms * frame, frames.origins[frame]});
    }
}

}  // namespace

std::shared_ptr<const Model> buildRigidFrames(const BodyDesign& design, const Progress& progress) {
    const ModelOptions& options = design.model;
    const bool dual = options.blend == BlendKind::DualQuaternion;
    ModelBase base = makeModelBase(design, progress);
    auto& [model, mechanics, discretisation] = base;
    const MaterialGrid& grid = model.grid();
    const RigidFrames frames = weighRigidFrames(model, discretisation, progress);
    makeFunctions(base, frames, dual || options.springs);

    progress.report("Integrating", 0.6);
    mechanics.exact = integrate(grid, discretisation.quadrature, *model.basis, allVoxels(grid));
    mechanics.discretisation = std::make_shared<const Discretisation>(std::move(discretisation));
    // Twice what affine frames get, since the fit sees only small turns and the strain grows with large ones.
    const int points =
        static_cast<int>(2 * presetFor(options.quality).pointsPerFunction * affineTerms * count(frames.origins));
    if (!dual && !options.springs)
        return complete(std::move(model), std::move(mechanics), allVoxels(grid), points, progress);

    const auto spinors = std::make_shared<const Spinors>(frames.origins);
    mechanics.dependence = spinors;
    spinors->reset(model.rest);
    if (dual) model.dualBlend = std::make_shared<const DualBlend>(spinors, frames.weights, frames.rod);
    if (options.springs) useSprings(mechanics, model, frames.weights, spinors);
    deriveDynamics(model, mechanics);
    if (!options.springs) {
        // Near rest, the two blends agree, so the same points serve both.
        chooseCubature(model, mechanics, allVoxels(grid), points, progress);
        useDualElasticity(mechanics, grid, model.dualBlend);
    }
    return seal(std::move(model), std::move(mechanics));
}

}  // namespace supple
