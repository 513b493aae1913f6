#include "assets/models.hpp"
#include "cases.hpp"
#include "core/contact/ready_model.hpp"
#include "core/format/scene_file.hpp"
#include "core/io/default_scene.hpp"
#include "core/io/obj_writer.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple::bench {
namespace {

constexpr int scanTriangles = 69'000;
constexpr double landingSeconds = 2;

double landingStep(const Scene& scene) {
    const auto model = buildModel(scene.bodies[0].design);
    return medianOfThree([&] { return meanStep(scene, model, landingSeconds); });
}

std::filesystem::path writeStandIn(const std::filesystem::path& folder) {
    const auto surface = std::make_shared<const Surface>(makeCreature(scanTriangles));
    writeObj(folder / "creature.obj",
             std::array{PosedSurface{"creature", surface, surface->mesh.positions, surface->normals}});
    return folder / "creature.obj";
}

void moreVertices(Scoreboard& board) {
    const double few = landingStep(creatureScene(scanTriangles));
    const double many = landingStep(creatureScene(10 * scanTriangles));
    board.atMost("Ten times the vertices: step time", many / few, 1.3, "×", text("%.2f ms to %.2f ms", few, many));
}

void moreVoxels(Scoreboard& board) {
    BodyDesign design = creatureScene(scanTriangles / 10).bodies[0].design;
    struct Cost {
        int voxels = 0;
        double milliseconds = 0;
        double megabytes = 0;
    };
    const auto measure = [&] {
        Cost cost;
        cost.megabytes = peakMegabytes([&] {
                             cost.milliseconds = medianOfThree([&] {
                                 const Stopwatch stopwatch;
                                 cost.voxels = count(buildModel(design)->grid().voxels);
                                 return stopwatch.milliseconds();
                             });
                         }) -
                         peakMegabytes([] {});
        return cost;
    };
    const Cost few = measure();
    design.model.resolution = static_cast<int>(
        std::lround(bodySize({.design = design}) / voxelizeBody(design, 10 * few.voxels).grid.spacing));
    while (count(voxelizeBody(design, 0).grid.voxels) < 10 * few.voxels) ++*design.model.resolution;
    const Cost many = measure();
    board.atMost("Ten times the voxels: set-up time", many.milliseconds / few.milliseconds, 12, "×",
                 text("%d voxels in %.2f s, %d in %.2f s", few.voxels, few.milliseconds / 1e3, many.voxels,
                      many.milliseconds / 1e3));
    board.atMost("Ten times the voxels: memory", many.megabytes / few.megabytes, 12, "×",
                 text("%.0f MB to %.0f MB", few.megabytes, many.megabytes));
}

void moreFrames(Scoreboard& board) {
    Scene scene = creatureScene(scanTriangles / 10);
    scene.bodies[0].design.model.frameCount = 10;
    const double few = landingStep(scene);
    scene.bodies[0].design.model.frameCount = 100;
    const double many = landingStep(scene);
    board.atMost("10 to 100 frames: step time", many / few, 30, "×", text("%.2f ms to %.1f ms", few, many));
}

void moreThreads(Scoreboard& board) {
    Scene scene = creatureScene(scanTriangles / 10);
    const auto model = buildModel(scene.bodies[0].design);
    for (int index = 1; index < 20; ++index) {
        scene.bodies.push_back(scene.bodies[0]);
        scene.bodies.back().placement.translate += Vec3(2.0 * index, 0.005 * index, 0);
    }
    const auto stepOn = [&](int used) {
        const Threads threads(used);
        return meanStep(scene, model, landingSeconds);
    };
    // In turns, so that both see the same machine.
    std::array<double, 7> singles{};
    std::array<double, 7> doubles{};
    for (int turn = 0; turn < count(singles); ++turn) {
        singles[turn] = stepOn(1);
        doubles[turn] = stepOn(2);
    }
    std::ranges::sort(singles);
    std::ranges::sort(doubles);
    const double one = singles[singles.size() / 2];
    const double two = doubles[doubles.size() / 2];
    board.atLeast("Twenty separate bodies: two threads", one / two, 1.7, "× one", text("%.1f ms to %.1f ms", one, two));
}

/// In ms, from a stroke that makes a patch on top of the body ten times as stiff until the new model has taken a step.
double paintingTime(Scene scene) {
    BodyDesign& design = scene.bodies[0].design;
    const auto before = buildForContact(design);
    const Mesh& mesh = before->matter->surface->mesh;
    const Vec3 top = std::ranges::max(mesh.positions, {}, [](const Vec3& position) { return position.y(); });
    design.strokes.push_back(
        {.value = 10 * design.material.young, .dabs = {{top, top, mesh.bounds().diagonal().norm() / 10}}});
    const Stopwatch stopwatch;
    solverFor(scene, buildForContact(design))->step(0);
    return stopwatch.milliseconds();
}

}  // namespace

Scene creatureScene(int triangles) {
    return defaultScene("creature.obj", {std::make_shared<const Surface>(makeCreature(triangles))});
}

void dropMesh(const std::filesystem::path& mesh, Scoreboard& board) {
    const ScratchFolder folder;
    const std::filesystem::path path = mesh.empty() ? writeStandIn(folder.path()) : mesh;
    Scene scene;
    const auto openOn = [&](int used) {
        const Threads threads(used);
        return medianOfThree([&] {
            const Stopwatch stopwatch;
            scene = openScene(path);
            solverFor(scene, buildForContact(scene.bodies[0].design))->step(0);
            return stopwatch.milliseconds();
        });
    };
    double two = 0;
    const double megabytes = peakMegabytes([&] { two = openOn(2); });
    const double one = openOn(1);
    const Threads threads(2);
    const double painting = medianOfThree([&] { return paintingTime(scene); });
    const std::string name = path.filename().string();
    board.atMost(name + " from file to first step", two, 500, " ms", "on two threads");
    board.atLeast(name + " from file to first step, two threads", one / two, 1.5, "× one thread",
                  text("%.0f ms against %.0f ms", two, one));
    board.atMost(name + ": a paint stroke taking effect", painting / two, 0.5, "× its set-up",
                 text("%.0f ms", painting));
    board.atMost(name + " peak memory", megabytes, 400, " MB", "the whole process");
    board.atMost(name + " landing", landingStep(scene), 2, " ms", "the mean step");
}

void scaleUp(Scoreboard& board) {
    moreVertices(board);
    moreVoxels(board);
    moreFrames(board);
    moreThreads(board);
}

}  // namespace supple::bench
