#include <iostream>

#include "cases.hpp"
#include "core/format/scene_file.hpp"
#include "core/geometry/triangle_tree.hpp"
#include "core/geometry/winding.hpp"
#include "core/io/default_scene.hpp"
#include "core/io/obj_writer.hpp"
#include "core/numerics/dense.hpp"
#include "mujoco.hpp"

namespace supple::bench {
namespace {

constexpr double pileSeconds = 3;
constexpr int stepsPerLook = 15;
constexpr int runsOfMany = 2;

/// How deep any surface vertex lies in another body, the floor or a wall, over a body's size.
double deepestPenetration(const Pile& pile, const std::vector<Mesh>& surfaces) {
    std::vector<Bounds> bounds;
    double deepest = 0;
    for (const Mesh& surface : surfaces) {
        const Bounds& box = bounds.emplace_back(surface.bounds());
        const Vec3 reach = box.max().cwiseMax(-box.min());
        deepest = std::max({deepest, -box.min().y(), reach.x() - pile.halfWidth, reach.z() - pile.halfWidth});
    }
#pragma omp parallel for schedule(dynamic) reduction(max : deepest)
    for (int host = 0; host < count(surfaces); ++host) {
        const TriangleTree tree(surfaces[host]);
        const WindingField winding(surfaces[host]);
        for (int guest = 0; guest < count(surfaces); ++guest) {
            if (guest == host || !bounds[host].intersects(bounds[guest])) continue;
            for (const Vec3& vertex : surfaces[guest].positions) {
                if (bounds[host].contains(vertex) && std::abs(winding.at(vertex)) > 0.5)
                    deepest = std::max(deepest, tree.closest(vertex)->distance);
            }
        }
    }
    return deepest / pile.size;
}

struct PileRun {
    StepTimes times;
    double deepest = 0;
    double atTheEnd = 0;

    void look(const Pile& pile, const std::vector<Mesh>& surfaces) {
        deepest = std::max(deepest, atTheEnd = deepestPenetration(pile, surfaces));
    }
    void print(const std::string& name) const {
        std::cout << text("| %s | %.3g | %.3g | %.2f%% | %.2f%% |\n", name.c_str(), times.mean(), times.worst(),
                          100 * deepest, 100 * atTheEnd)
                  << std::flush;
    }
};

PileRun runSupplePile(const Pile& pile, const std::shared_ptr<const Model>& model, int threads, int runs) {
    const Threads used(threads);
    PileRun run;
    run.times = timeSteps(pile.scene, model, pileSeconds, runs, [&](const Solver& solver, int step) {
        if ((step + 1) % stepsPerLook != 0) return;
        std::vector<Mesh> surfaces;
        for (int body = 0; body < solver.bodyCount(); ++body) {
            const BodyState& state = solver.state(body);
            surfaces.push_back({poseSurface(pile.scene.bodies[body], *model, state.position, state.dent).positions,
                                model->matter->surface->mesh.triangles});
        }
        run.look(pile, surfaces);
    });
    run.print(threads == 1 ? "Supple, one thread" : "Supple, two threads");
    return run;
}

/// The visible surface, as a trilinear cell carries it.
Mesh carried(Mesh surface, const Bounds& cell, std::span<const Vec3> corners) {
    for (Vec3& position : surface.positions) {
        const Vec3 local = (position - cell.min()).cwiseQuotient(cell.sizes());
        position.setZero();
        for (unsigned corner = 0; corner < 8; ++corner) {
            const auto share = [&](int axis, unsigned bit) {
                return (corner & bit) != 0 ? local[axis] : 1 - local[axis];
            };
            position += share(0, 4) * share(1, 2) * share(2, 1) * corners[corner];
        }
    }
    return surface;
}

PileRun runMujocoPile(const Pile& pile, const Model& model, int runs) {
    // m. MuJoCo's triangles need thickness, which is taken back from the surface.
    constexpr double inset = 0.006;
    constexpr double radius = 0.008;
    const Mesh& visible = model.matter->surface->mesh;
    const MujocoJob job{"pile", pile.scene, coarseInset(visible, inset), radius, model.mass, pileSeconds, runs};
    const MujocoRun result = runMujoco(job);
    PileRun run{result.times};
    for (int step = stepsPerLook; step < count(result.nodes); step += stepsPerLook) {
        std::vector<Mesh> surfaces(pile.scene.bodies.size());
        for (std::size_t body = 0; body < surfaces.size(); ++body)
            surfaces[body] = carried(visible, job.surface.bounds(), std::span(result.nodes[step]).subspan(8 * body, 8));
        run.look(pile, surfaces);
    }
    run.print(text("%s, %d triangles", result.name.c_str(), count(job.surface.triangles)));
    return run;
}

/// Returns Supple's run on one thread.
PileRun race(const std::string& name, const Pile& pile, const std::shared_ptr<const Model>& model, int runs,
             double target, Scoreboard& board) {
    std::cout << "\n| " << name << " | Mean step (ms) | Worst (ms) | Deepest penetration | At the end |\n"
              << "|---|--:|--:|--:|--:|\n";
    const PileRun theirs = runMujocoPile(pile, *model, runs);
    PileRun ours = runSupplePile(pile, model, 1, runs);
    const double mean = ours.times.mean();
    board.atLeast(name + ", one thread", theirs.times.mean() / mean, target, "× MuJoCo's speed",
                  text("%.3g ms against %.3g ms", mean, theirs.times.mean()));
    board.atMost(name + ": penetration", 100 * ours.deepest, 1, "%", text("MuJoCo: %.1f%%", 100 * theirs.deepest));
    board.atMost(name + ": the slowest 1% of steps", ours.times.slowestHundredth() / mean, 3, "× the mean",
                 text("%.3g ms; MuJoCo: %.3g ms", ours.times.slowestHundredth(), theirs.times.slowestHundredth()));
    return ours;
}

}  // namespace

Pile makePile(const std::filesystem::path& mesh, int bodies) {
    BodySpec body = (mesh.empty() ? creatureScene(5900) : openScene(mesh)).bodies[0];
    body.design.material.young = 2e5;
    const auto side = static_cast<int>(std::ceil(std::sqrt(bodies / 3.0)));
    setBodySize(body, 0.35);
    const Bounds bounds = startingBounds({.design = body.design});
    const double pitch = 0.85 * bounds.diagonal().norm();
    Pile pile{.halfWidth = pitch * side / 2, .size = bounds.diagonal().norm()};
    pile.scene.environment.colliders.push_back({.form = Plane{}});
    for (const Vec3& inwards : {Vec3(1, 0, 0), Vec3(-1, 0, 0), Vec3(0, 0, 1), Vec3(0, 0, -1)}) {
        pile.scene.environment.colliders.push_back({.form = Plane{-pile.halfWidth * inwards, inwards}});
    }
    const Matrix turns = randomMatrix(bodies, 4, 1);
    for (int index = 0; index < bodies; ++index) {
        const Vec3 cell = Vec3i(index % side, index / (side * side), index / side % side).cast<double>();
        body.placement = {.axis = turns.row(index).head<3>(), .degrees = 180 * turns(index, 3)};
        body.placement.translate = pitch * (cell + Vec3::Constant(0.5)) - Vec3(pile.halfWidth, 0, pile.halfWidth) -
                                   body.placement.pose() * bounds.center();
        pile.scene.bodies.push_back(body);
    }
    return pile;
}

void raceFew(const std::filesystem::path& mesh, Scoreboard& board) {
    const Pile pile = makePile(mesh, 10);
    race("A pile of ten", pile, buildModel(pile.scene.bodies[0].design), usualRuns, 3, board);
}

void raceMany(const std::filesystem::path& mesh, Scoreboard& board) {
    const Pile pile = makePile(mesh, 100);
    const auto model = buildModel(pile.scene.bodies[0].design);
    const double one = race("A pile of a hundred", pile, model, runsOfMany, 4, board).times.mean();
    const double two = runSupplePile(pile, model, 2, runsOfMany).times.mean();
    board.atLeast("A pile of a hundred, two threads", one / two, 1.7, "× one thread",
                  text("%.3g ms; real time is %.3g ms", two, 1e3 * pile.scene.environment.timeStep));
}

void growPile(const std::filesystem::path& mesh, Scoreboard& board) {
    const Threads two(2);
    const auto model = buildModel(makePile(mesh, 1).scene.bodies[0].design);
    const auto measure = [&](int bodies) {
        const Pile pile = makePile(mesh, bodies);
        const double before = peakMegabytes([] {});
        double step = 0;
        const double megabytes = peakMegabytes([&] { step = meanStep(pile.scene, model, pileSeconds); }) - before;
        return std::pair(step, megabytes);
    };
    const auto [fewStep, fewMemory] = measure(100);
    const auto [manyStep, manyMemory] = measure(1000);
    board.atMost("A pile of a thousand: time", manyStep / fewStep, 12, "× a hundred",
                 text("%.3g ms against %.3g ms, on two threads", manyStep, fewStep));
    board.atMost("A pile of a thousand: memory", manyMemory / fewMemory, 12, "× a hundred",
                 text("%.0f MB against %.0f MB", manyMemory, fewMemory));
}

}  // namespace supple::bench
