#include <iostream>

#include "bullet.hpp"
#include "cases.hpp"
#include "core/geometry/tessellate.hpp"
#include "core/geometry/weld.hpp"
#include "mujoco.hpp"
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

/// `tips` are the displacements at the start and after each step.
void judge(BeamRun& run, const std::vector<Vec3>& tips) {
    const Vec3 answer = test::references().front().answers[0].displacement;
    const Vec3 rest = restingPlace(tips);
    std::vector<double> heights(tips.size());
    std::ranges::transform(tips, heights.begin(), [](const Vec3& tip) { return tip.y(); });
    run.restError = (rest - answer).norm() / answer.norm();
    run.swingSeconds = firstPassage(heights, rest.y());
}

void print(const BeamRun& run) {
    std::cout << text("| %s | %.3g | %.3g | %.2f%% | %.3f |\n", run.name.c_str(), run.times.mean(), run.times.worst(),
                      100 * run.restError, run.swingSeconds)
              << std::flush;
}

/// A race counts only if both rest within 2% of where they should, and swing at the same pace.
void race(const BeamRun& ours, const BeamRun& theirs, const std::string& peer, double target, Scoreboard& board) {
    const bool fair = std::max(ours.restError, theirs.restError) <= 0.02 &&
                      std::abs(theirs.swingSeconds / ours.swingSeconds - 1) < 0.1;
    board.atLeast("Cantilever within 2%, one thread", fair ? theirs.times.mean() / ours.times.mean() : 0, target,
                  "× " + peer + "'s speed",
                  fair ? text("%.3g ms against %.3g ms; errors %.2f%% and %.2f%%", ours.times.mean(),
                              theirs.times.mean(), 100 * ours.restError, 100 * theirs.restError)
                       : "a resting tip or a first swing is off");
}

Scene beamScene(const BodyDesign& design) {
    return {.bodies = {{.design = design, .settings = {.law = Law::StVenantKirchhoff}}}};
}

BeamRun runMujocoBeam() {
    const BodyDesign design = test::references().front().design;
    const Mesh box = weldedAtSeams(tessellate(Box{{0, -0.05, -0.05}, {1, 0.05, 0.05}}).mesh);
    const MujocoRun result =
        runMujoco({"beam", beamScene(design), box, 0, design.material.density * box.bounds().volume(),
                   6 * timedSteps * timeStep, usualRuns});
    BeamRun run{result.name, result.times};
    run.times.steps.resize(timedSteps);
    const int middleOfTip = count(result.nodes.front()) - 5;  // Of the last nine.
    std::vector<Vec3> tips(result.nodes.size());
    for (int step = 0; step < count(tips); ++step)
        tips[step] = result.nodes[step][middleOfTip] - result.nodes[0][middleOfTip];
    judge(run, tips);
    return run;
}

BeamRun runBulletBeam(const Vec3i& cells) {
    const test::Reference reference = test::references().front();
    std::vector<Vec3i> all;
    for (int i = 0; i < cells.prod(); ++i)
        all.emplace_back(i % cells.x(), i / cells.x() % cells.y(), i / cells.x() / cells.y());
    const BulletMesh mesh = splitCells(all, {0, -0.05, -0.05}, Vec3(1, 0.1, 0.1).cwiseQuotient(cells.cast<double>()));
    BulletWorld world(reference.design.material, 3 * cells.x());
    world.addBody(mesh, 1e-9);

    BeamRun run{text("Bullet %d×%d×%d", cells.x(), cells.y(), cells.z())};
    std::vector<Vec3> tips{Vec3::Zero()};
    for (int step = 0; step < 3 * timedSteps; ++step) {
        const Stopwatch stopwatch;
        world.step(timeStep);
        if (step < timedSteps) run.times.steps.push_back(stopwatch.milliseconds());
        const std::vector<Vec3> nodes = world.nodesOf(0);
        Vec3& tip = tips.emplace_back(Vec3::Zero());
        for (int node = 0; node < count(mesh.nodes); ++node) {
            if (mesh.nodes[node].x() > 1 - 1e-9)
                tip += (nodes[node] - mesh.nodes[node]) / ((cells.y() + 1) * (cells.z() + 1));
        }
    }
    judge(run, tips);
    return run;
}

BeamRun runSuppleBeam(const std::string& name, const ModelOptions& options) {
    test::Reference reference = test::references().front();
    reference.design.model = options;
    const auto model = buildModel(reference.design);
    const Scene scene = beamScene(reference.design);
    const GridPoint tip = locate(model->grid(), reference.answers[0].at);

    const Threads one(1);
    BeamRun run{"Supple " + name, timeSteps(scene, model, timedSteps * timeStep, usualRuns)};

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

}  // namespace

void raceBeams(bool withBullet, const std::filesystem::path& plot, Scoreboard& board) {
    std::cout
        << "\n| Cantilever, one thread | Mean step (ms) | Worst (ms) | Resting tip error | First passage of rest (s) "
           "|\n|---|--:|--:|--:|--:|\n";
    const std::vector<BeamRun> ours{runSuppleBeam("`draft`", {.quality = Quality::Draft}),
                                    runSuppleBeam("`normal`", {}), runSuppleBeam("`fine`", {.quality = Quality::Fine})};
    for (const BeamRun& run : ours) print(run);
    // MuJoCo's cells are the fewest that stay within 2%, and this is the like choice.
    print(runSuppleBeam("with two frames and two modes", {.frameCount = 2, .modes = 2}));
    const BeamRun mujoco = runMujocoBeam();
    print(mujoco);
    race(ours[1], mujoco, "MuJoCo", 15, board);
    std::vector<BeamRun> bullet;
    if (withBullet) {
        for (const Vec3i& cells : {Vec3i(20, 2, 2), Vec3i(40, 4, 2), Vec3i(64, 6, 2), Vec3i(100, 10, 4)})
            print(bullet.emplace_back(runBulletBeam(cells)));
        race(ours[1], bullet.back(), "Bullet", 100, board);
    }
    if (!plot.empty()) writePlot(plot, ours, mujoco, bullet);
}

}  // namespace supple::bench
