#include <iostream>

#include "cases.hpp"
#include "core/geometry/tessellate.hpp"
#include "core/geometry/weld.hpp"
#include "mujoco.hpp"

namespace supple::bench {
namespace {

constexpr double radius = 0.05;
constexpr double dropHeight = 0.5;
constexpr double seconds = 3;

/// The top of the first rebound, over the height of the drop, from the centre's height after each step.
double regained(const std::vector<double>& heights) {
    const auto lowest = std::ranges::adjacent_find(heights, std::less());
    const auto top = std::adjacent_find(lowest, heights.end(), std::greater());
    return top == heights.end() ? 0 : (*top - radius) / dropHeight;
}

void print(const std::string& name, const StepTimes& times, double share) {
    std::cout << text("| %s | %.3g | %.3g | %.1f%% |\n", name.c_str(), times.mean(), times.worst(), 100 * share);
}

}  // namespace

void raceBalls(Scoreboard& board) {
    const Sphere sphere{.radius = radius};
    const Scene scene{.environment = {.colliders = {{.form = Plane{}}}},
                      .bodies = {{.design = {.shape = {sphere}, .material = {1e6}},
                                  .settings = {.damping = {0, 0}},
                                  .placement = {.translate = {0, radius + dropHeight, 0}}}}};
    const auto model = buildModel(scene.bodies[0].design);
    const Threads one(1);
    std::vector<double> heights;
    const StepTimes ours = timeSteps(scene, model, seconds, usualRuns, [&](const Solver& solver, int) {
        heights.push_back(model->centreOfMassAt(solver.state(0).position).y());
    });
    const double ourShare = regained(heights);

    constexpr double skin = 0.002;
    const MujocoRun theirs =
        runMujoco({"ball", scene, weldedAtSeams(tessellate(Sphere{.radius = radius - skin}, 16).mesh), skin,
                   model->mass, seconds, usualRuns});
    heights.clear();
    for (const std::vector<Vec3>& nodes : theirs.nodes) {
        double& mean = heights.emplace_back();
        for (const Vec3& node : nodes) mean += node.y() / count(nodes);
    }
    const double theirShare = regained(heights);

    std::cout << "\n| Ball, one thread | Mean step (ms) | Worst (ms) | Height regained |\n|---|--:|--:|--:|\n";
    print("Supple", ours, ourShare);
    print(theirs.name, theirs.times, theirShare);
    board.atLeast("A ball that regains 90% of its height", ourShare >= 0.9 ? theirs.times.mean() / ours.mean() : 0, 2,
                  "× MuJoCo's speed",
                  text("%.2f ms against %.2f ms; %.0f%% against %.0f%%", ours.mean(), theirs.times.mean(),
                       100 * ourShare, 100 * theirShare));
}

}  // namespace supple::bench
