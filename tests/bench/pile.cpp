#include <omp.h>

#include <iostream>

#include "bullet.hpp"
#include "cases.hpp"
#include "core/format/scene_file.hpp"
#include "core/geometry/disjoint_sets.hpp"
#include "core/geometry/triangle_tree.hpp"
#include "core/geometry/winding.hpp"
#include "core/io/default_scene.hpp"
#include "core/io/obj_writer.hpp"
#include "core/numerics/dense.hpp"

namespace supple::bench {
namespace {

constexpr double pileSeconds = 3;
constexpr int stepsPerLook = 15;

struct Pile {
    Scene scene;
    double halfWidth = 0;  ///< Of the square pit.
    double size = 0;       ///< The diagonal of one body.
};

/// Layers of `side` by `side` bodies, turned at random, above a pit that just holds one layer.
Pile makePile(BodySpec body, int bodies, int side) {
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
    double stepMilliseconds = 0;
    double deepest = 0;
    double atTheEnd = 0;
    double seconds = pileSeconds;  ///< Simulated.

    void look(const Pile& pile, const std::vector<Mesh>& surfaces) {
        deepest = std::max(deepest, atTheEnd = deepestPenetration(pile, surfaces));
    }
    void print(const std::string& name) const {
        std::cout << text("| %s | %.2g s | %.1f | %.2f%% | %.2f%% |\n", name.c_str(), seconds, stepMilliseconds,
                          100 * deepest, 100 * atTheEnd)
                  << std::flush;
    }
};

PileRun runSupple(const Pile& pile, const std::shared_ptr<const Model>& model) {
    PileRun run;
    run.stepMilliseconds = meanStep(pile.scene, model, pileSeconds, [&](const Solver& solver, int step) {
        if ((step + 1) % stepsPerLook != 0) return;
        std::vector<Mesh> surfaces;
        for (int body = 0; body < solver.bodyCount(); ++body) {
            surfaces.push_back(
                {poseSurface(pile.scene.bodies[body], *model, solver.state(body).position, solver.state(body).dent)
                     .positions,
                 model->matter->surface->mesh.triangles});
        }
        run.look(pile, surfaces);
    });
    return run;
}

/// Bullet never finishes building the tree of a body that is in several pieces.
std::vector<Vec3i> largestPiece(const std::vector<Vec3i>& cells) {
    DisjointSets pieces(count(cells));
    for (int first = 0; first < count(cells); ++first) {
        for (int second = 0; second < first; ++second) {
            if ((cells[first] - cells[second]).cwiseAbs().sum() == 1) pieces.join(first, second);
        }
    }
    std::vector<std::vector<Vec3i>> members(cells.size());
    for (int cell = 0; cell < count(cells); ++cell) members[pieces.find(cell)].push_back(cells[cell]);
    return std::ranges::max(members, {}, &std::vector<Vec3i>::size);
}

/// The cells of a coarse lattice whose centres are inside the body.
BulletMesh coarseTets(const Mesh& surface) {
    constexpr int side = 12;
    const Bounds bounds = surface.bounds();
    const Vec3 cellSize = Vec3::Constant(bounds.sizes().maxCoeff() / side);
    const WindingField winding(surface);
    std::vector<Vec3i> cells;
    for (int i = 0; i < side * side * side; ++i) {
        const Vec3i cell(i % side, i / side % side, i / (side * side));
        if (winding.at(bounds.min() + cellSize.cwiseProduct(cell.cast<double>() + Vec3::Constant(0.5))) > 0.5)
            cells.push_back(cell);
    }
    return splitCells(largestPiece(cells), bounds.min(), cellSize);
}

PileRun runBullet(const Pile& pile, const BulletMesh& tets) {
    const double timeStep = pile.scene.environment.timeStep;
    BulletWorld world(pile.scene.bodies[0].design.material, 50);
    world.addObstacle({{-5, -1, -5}, {5, 0, 5}});
    for (const Vec3& outwards : {Vec3(1, 0, 0), Vec3(-1, 0, 0), Vec3(0, 0, 1), Vec3(0, 0, -1)}) {
        const Vec3 centre = (pile.halfWidth + 5) * outwards;
        world.addObstacle({centre - Vec3::Constant(5), centre + Vec3::Constant(5)});
    }
    for (const BodySpec& body : pile.scene.bodies) {
        BulletMesh placed = tets;
        for (Vec3& node : placed.nodes) node = body.placement.pose() * node;
        world.addBody(placed, -std::numeric_limits<double>::infinity(), true);
    }
    PileRun run;
    const auto steps = static_cast<int>(std::lround(pileSeconds / timeStep));
    constexpr double patience = 30e3;  // ms of wall time.
    double total = 0;
    for (int step = 1; step <= steps && total < patience; ++step) {
        const Stopwatch stopwatch;
        world.step(timeStep);
        total += stopwatch.milliseconds();
        run.stepMilliseconds = total / step;
        run.seconds = step * timeStep;
        if (step % stepsPerLook != 0) continue;
        std::vector<Mesh> surfaces(pile.scene.bodies.size());
        for (int body = 0; body < count(surfaces); ++body) surfaces[body] = world.shapeOf(body);
        run.look(pile, surfaces);
    }
    return run;
}

}  // namespace

void pileUp(const std::filesystem::path& mesh, double bulletStep, Scoreboard& board) {
    BodySpec body = (mesh.empty() ? creatureScene(5900) : openScene(mesh)).bodies[0];
    body.design.material.young = 2e5;
    const Pile ten = makePile(body, 10, 2);
    const auto model = buildModel(ten.scene.bodies[0].design);
    const int threads = omp_get_max_threads();
    omp_set_num_threads(2);
    std::cout << "\n| Pile | Simulated | Step (ms) | Deepest penetration | At the end |\n|---|--:|--:|--:|--:|\n";
    const PileRun few = runSupple(ten, model);
    few.print("Ten bodies");
    const PileRun many = runSupple(makePile(body, 100, 6), model);
    many.print("A hundred bodies");
    omp_set_num_threads(threads);
    board.atMost("A pile of ten, two threads", few.stepMilliseconds / bulletStep, 0.6, " Bullet steps",
                 text("%.1f ms", few.stepMilliseconds));
    board.atMost("A pile of a hundred", many.stepMilliseconds / few.stepMilliseconds, 15, "× ten",
                 text("%.0f ms", many.stepMilliseconds));
    const BulletMesh tets = coarseTets(model->matter->surface->mesh);
    runBullet(ten, tets).print(text("Bullet, ten bodies of %d tetrahedra", count(tets.tets)));
}

}  // namespace supple::bench
