#include <iostream>

#include "cases.hpp"
#include "core/scene/variants.hpp"
#include "tests/support/references.hpp"

namespace supple::bench {
namespace {

double stepOn(const test::Reference& beam, const std::shared_ptr<const Model>& model) {
    const Scene scene{.bodies = {{.design = beam.design, .settings = {.law = Law::StVenantKirchhoff}}}};
    return timeSteps(scene, model, 1, usualRuns).mean();
}

}  // namespace

void raceMethods(Scoreboard& board) {
    const Threads one(1);
    test::Reference beam = test::references().front();
    std::cout << "\n| Method, on the cantilever | Unknowns | Tip error | Step time, over the default's "
                 "|\n|---|--:|--:|--:|\n";
    const double usual = stepOn(beam, buildModel(beam.design));
    for (const ModelOptions& options : methodVariants({}, true)) {
        beam.design.model = options;
        const auto model = buildModel(beam.design);
        std::cout << text("| %s | %d | %.1f%% | %.1f |\n", methodTitle(options).c_str(), model->unknowns,
                          100 * test::staticError(beam, model), stepOn(beam, model) / usual)
                  << std::flush;
    }

    beam.design.model = {.frameCount = 5,
                         .kind = FrameKind::Rigid,
                         .blend = BlendKind::DualQuaternion,
                         .weights = WeightKind::Chain,
                         .cubature = CubatureKind::Voxels,
                         .resolution = 20};
    const auto sampled = buildModel(beam.design);
    const double slow = stepOn(beam, sampled);
    beam.design.model.springs = true;
    const double fast = stepOn(beam, buildModel(beam.design));
    board.atLeast(
        "Springs against per-voxel integration", slow / fast, 18, "×",
        text("%.3f ms against %.2f ms, for 5 frames and %d points", fast, slow, count(sampled->cubaturePoints)));
}

}  // namespace supple::bench
