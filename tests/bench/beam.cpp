#include <omp.h>

#include <iostream>

#include "bullet.hpp"
#include "cases.hpp"
#include "tests/support/references.hpp"

namespace supple::bench {
namespace {

constexpr double timeStep = 1.0 / 60;
constexpr int timedSteps = 120;

double firstPassage(const std::vector<double>& heights, double rest) {
    for (int step = 1; step < count(heights); ++step) {
        if (heights[step] <= rest)
            return timeStep * (step - (rest - heights[step]) / (heights[step - 1] - heights[step]));
    }
    return std::numeric_limits<double>::infinity();
}

/// The mean height of the last whole swing, since a little of it is still left.
Vec3 restingPlace(const std::vector<Vec3>& tips) {
    constexpr int period = 52;
    Vec3 sum = Vec3::Zero();
    for (int step = count(tips) - period; step < count(tips); ++step) sum += tips[step];
    return sum / period;
}

void print(const BeamRun& run) {
    std::cout << text("| %s | %.3g | %.2f%% | %.3f |\n", run.name.c_str(), run.stepMilliseconds, 100 * run.restError,
                      run.swingSeconds)
              << std::flush;
}

/// A race counts only if both rest where they should, and swing at the same pace.
void race(const BeamRun& ours, const BeamRun& theirs, double tolerance, Scoreboard& board) {
    const bool fair = std::max(ours.restError, theirs.restError) <= tolerance &&
                      std::abs(theirs.swingSeconds / ours.swingSeconds - 1) < 0.1;
    board.atLeast(text("Cantilever within %g%%, one thread", 100 * tolerance),
                  fair ? theirs.stepMilliseconds / ours.stepMilliseconds : 0, 100, "× Bullet's speed",
                  fair ? ours.name + " against " + theirs.name : "a resting tip or a first swing is off");
}

}  // namespace

BeamRun runBulletBeam(const Vec3i& cells) {
    const test::Reference reference = test::references().front();
    std::vector<Vec3i> all;
    for (int i = 0; i < cells.prod(); ++i)
        all.emplace_back(i % cells.x(), i / cells.x() % cells.y(), i / cells.x() / cells.y());
    const BulletMesh mesh = splitCells(all, {0, -0.05, -0.05}, Vec3(1, 0.1, 0.1).cwiseQuotient(cells.cast<double>()));
    BulletWorld world(reference.design.material, 3 * cells.x());
    world.addBody(mesh, 1e-9, false);

    BeamRun run{text("Bullet %d×%d×%d", cells.x(), cells.y(), cells.z())};
    std::vector<Vec3> tips{Vec3::Zero()};
    std::vector<double> heights{0};
    for (int step = 0; step < 3 * timedSteps; ++step) {
        const Stopwatch stopwatch;
        world.step(timeStep);
        if (step < timedSteps) run.stepMilliseconds += stopwatch.milliseconds() / timedSteps;
        const Mesh shape = world.shapeOf(0);
        Vec3& tip = tips.emplace_back(Vec3::Zero());
        for (int node = 0; node < count(mesh.nodes); ++node) {
            if (mesh.nodes[node].x() > 1 - 1e-9)
                tip += (shape.positions[node] - mesh.nodes[node]) / ((cells.y() + 1) * (cells.z() + 1));
        }
        heights.push_back(tip.y());
    }
    const Vec3& answer = reference.answers[0].displacement;
    run.restError = (restingPlace(tips) - answer).norm() / answer.norm();
    run.swingSeconds = firstPassage(heights, restingPlace(tips).y());
    return run;
}

BeamRun runSuppleBeam(Quality quality) {
    test::Reference reference = test::references().front();
    reference.design.model.quality = quality;
    const auto model = buildModel(reference.design);
    const Scene scene{.bodies = {{.design = reference.design, .settings = {.law = Law::StVenantKirchhoff}}}};
    const GridPoint tip = locate(model->grid(), reference.answers[0].at);

    const int threads = omp_get_max_threads();
    omp_set_num_threads(1);
    BeamRun run{std::array{"`draft`", "`normal`", "`fine`"}[static_cast<int>(quality)],
                medianOfThree([&] { return meanStep(scene, model, timedSteps * timeStep); })};
    omp_set_num_threads(threads);

    // The stepped beam, and not the static solver, shows where it rests.
    Scene damped = scene;
    damped.bodies[0].settings.damping.mass = 10;
    Vec3 rest = Vec3::Zero();
    meanStep(damped, model, 5, [&](const Solver& solver, int) {
        rest = model->positionAt(solver.state(0).position, tip) - reference.answers[0].at;
    });
    run.restError = (rest - reference.answers[0].displacement).norm() / reference.answers[0].displacement.norm();
    std::vector<double> heights{0};
    meanStep(scene, model, 1, [&](const Solver& solver, int) {
        heights.push_back(model->positionAt(solver.state(0).position, tip).y());
    });
    run.swingSeconds = firstPassage(heights, rest.y());
    return run;
}

void raceBeams(const BeamRun& yardstick, const std::filesystem::path& plot, Scoreboard& board) {
    std::cout << "\n| Cantilever | Step (ms) | Resting tip error | First passage of rest (s) |\n|---|--:|--:|--:|\n";
    const std::vector<BeamRun> ours{runSuppleBeam(Quality::Draft), runSuppleBeam(Quality::Normal),
                                    runSuppleBeam(Quality::Fine)};
    for (const BeamRun& run : ours) print(run);
    const std::vector<BeamRun> theirs{runBulletBeam({20, 2, 2}), runBulletBeam({40, 4, 2}), yardstick,
                                      runBulletBeam({100, 10, 4})};
    for (const BeamRun& run : theirs) print(run);
    race(ours[1], yardstick, 0.05, board);
    race(ours[2], theirs.back(), 0.02, board);
    if (!plot.empty()) writePlot(plot, ours, theirs);
}

}  // namespace supple::bench
