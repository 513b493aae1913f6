#include <iostream>

#include "cases.hpp"
#include "core/geometry/triangle_tree.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/solver/verify.hpp"
#include "tests/support/pressed.hpp"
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

void tabulatePressed() {
    std::cout
        << "\n| Shape and force against CalculiX | `normal` | `fine` | `normal`, without dents |\n|---|--:|--:|--:|\n";
    for (const test::Pressed& body : test::pressedBodies()) {
        std::cout << "| " << body.name;
        for (const ModelOptions& options :
             std::vector<ModelOptions>{{}, {.quality = Quality::Fine}, {.dents = false}}) {
            const auto [shape, force] = test::pressedErrors(body, options);
            std::cout << text(" | %.1f%%, %.1f%%", 100 * shape, 100 * force);
        }
        std::cout << " |\n" << std::flush;
    }
}

/// Presses on a patch of the flank that is 3 cm across, with models that were not told of it.
void tabulatePoke(const BodyDesign& design) {
    constexpr double radius = 0.015;
    const Mesh surface = voxelizeBody(design, 1000).surface->mesh;
    const Vec3 middle = surface.bounds().center();
    const Vec3 spot = TriangleTree(surface).cast({1, middle.y() - 0.04, middle.z() + 0.02}, -Vec3::UnitX())->position;
    const auto row = [&](const char* name, const BodyDesign& built, double force) {
        const auto model = buildModel(built);
        const Verification result = verify(model, {}, Pose::Identity(), Vec3::Zero(), {},
                                           {test::poke(*model, spot, -force * Vec3::UnitX(), radius)});
        std::cout << text("| %s | %.0f N | %.1f mm | %.1f%% | %.1f%% |\n", name, force,
                          1000 * result.largestDisplacement, 100 * result.relativeError,
                          100 * result.largestError / result.largestDisplacement)
                  << std::flush;
    };
    std::cout << "\n| A poke on Spot, against the full grid | Force | Depth | Mean error | Worst error "
                 "|\n|---|--:|--:|--:|--:|\n";
    BodyDesign other = design;
    other.model.dents = false;
    row("`normal`, without dents", other, 5);
    row("`normal`", design, 5);
    other = design;
    other.model.quality = Quality::Fine;
    row("`fine`", other, 5);
    other = design;
    other.localFrames = {{spot, 4 * radius}};
    row("`normal`, with a frame inserted there", other, 5);
    for (const double force : {20.0, -60.0}) {
        row("`normal`", design, force);
        row("`normal`, with a frame inserted there", other, force);
    }
}

}  // namespace

void tabulateAccuracy(const std::filesystem::path& spot) {
    std::vector<test::Reference> references = test::references();
    if (!spot.empty()) references.push_back(test::spotSag({.path = spot, .surface = readMesh(spot).surface}));
    tabulateReferences(references);
    tabulatePressed();
    if (!spot.empty()) tabulatePoke(references.back().design);
}

}  // namespace supple::bench
