#include <iostream>

#include "cases.hpp"
#include "core/geometry/triangle_tree.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/model/mechanics.hpp"
#include "core/model/presets.hpp"
#include "core/solver/verify.hpp"
#include "tests/support/references.hpp"

namespace supple::bench {
namespace {

void tabulateReferences(std::vector<test::Reference> references) {
    std::cout << "\n| Against CalculiX | `draft` | `normal` | `fine` | Unknowns |\n|---|--:|--:|--:|--:|\n";
    for (test::Reference& reference : references) {
        std::string unknowns;
        std::cout << "| " << reference.name;
        for (const Quality quality : {Quality::Draft, Quality::Normal, Quality::Fine}) {
            reference.design.model.quality = quality;
            const auto model = buildModel(reference.design);
            std::cout << text(" | %.2f%%", 100 * test::staticError(reference, model));
            unknowns += (unknowns.empty() ? "" : ", ") + std::to_string(model->unknowns);
        }
        std::cout << " | " << unknowns << " |\n" << std::flush;
    }
}

/// The model under the loads of a design with the same grid, with no functions made for them: what a mouse or a contact
/// meets.
std::shared_ptr<const Model> withLoads(Model model, const BodyDesign& design) {
    model.design = design;
    model.matter = std::make_shared<const VoxelBody>(voxelizeBody(design, presetFor(design.model.quality).voxels));
    Mechanics mechanics = *model.mechanics;
    for (int node = 0; node < count(model.grid().nodes); ++node) {
        const Vec3 force = model.matter->loadShares[0][node] * design.loads[0].force;
        model.basis->visitNode(node,
                               [&](int function, double value) { mechanics.load.col(function) += value * force; });
    }
    model.mechanics = std::make_shared<const Mechanics>(std::move(mechanics));
    return std::make_shared<const Model>(std::move(model));
}

/// Pushes on a small patch of the flank, first with models that were not told of the load.
void tabulatePoke(BodyDesign design) {
    constexpr double radius = 0.015;
    const Mesh surface = voxelizeBody(design, 1000).surface->mesh;
    const Vec3 middle = surface.bounds().center();
    const Vec3 spot = TriangleTree(surface).cast({1, middle.y() - 0.04, middle.z() + 0.02}, -Vec3::UnitX())->position;
    const Load poke{Sphere{spot, radius}, {-5, 0, 0}};
    const auto row = [&](const char* name, const BodyDesign& built) {
        BodyDesign loaded = built;
        loaded.loads = {poke};
        const auto model = buildModel(built);
        const Verification result = verify(built == loaded ? model : withLoads(*model, loaded),
                                           {.law = Law::StVenantKirchhoff}, Pose::Identity(), Vec3::Zero());
        std::cout << text("| %s | %.1f%% | %.1f%% |\n", name, 100 * result.relativeError,
                          100 * result.largestError / result.largestDisplacement)
                  << std::flush;
    };
    std::cout << "\n| A poke on Spot, against the full grid | Mean error | Worst error |\n|---|--:|--:|\n";
    row("`normal`", design);
    BodyDesign other = design;
    other.model.quality = Quality::Fine;
    row("`fine`", other);
    other = design;
    other.localFrames = {{spot, 4 * radius}};
    row("`normal`, with a frame inserted there", other);
    design.loads = {poke};
    row("`normal`, with the poke among the scene's loads", design);
}

}  // namespace

void tabulateAccuracy(const std::filesystem::path& spot) {
    std::vector<test::Reference> references = test::references();
    if (!spot.empty()) references.push_back(test::spotSag({.path = spot, .surface = readMesh(spot).surface}));
    tabulateReferences(references);
    if (!spot.empty()) tabulatePoke(references.back().design);
}

}  // namespace supple::bench
