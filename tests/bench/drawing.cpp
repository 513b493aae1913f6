#include <ctime>
#include <iostream>

#include "cases.hpp"
#include "core/simulation/snapshot.hpp"
#include "render/framing.hpp"
#include "render/offscreen.hpp"

namespace supple::bench {
namespace {

constexpr int width = 1280;
constexpr int height = 720;
constexpr int frames = 20;

double threadMilliseconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e3 * static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_nsec);
}

}  // namespace

void drawPile(const std::filesystem::path& mesh) {
    const auto scene = std::make_shared<const Scene>(makePile(mesh, 100).scene);
    const auto model = buildModel(scene->bodies[0].design);
    std::vector<Snapshot> snapshots;
    meanStep(*scene, model, (frames + 1) * scene->environment.timeStep, [&](const Solver& solver, int step) {
        Snapshot& snapshot = snapshots.emplace_back(Snapshot{.step = step, .scene = scene});
        for (int body = 0; body < solver.bodyCount(); ++body)
            snapshot.bodies.push_back({model, solver.state(body).position, solver.state(body).dent});
        snapshot.colliders.resize(scene->environment.colliders.size(), Pose::Identity());
    });

    Offscreen offscreen(true);
    Camera camera;
    camera.frame(subjectBounds(snapshots.front()), {width, height});
    const auto draw = [&](const Snapshot& snapshot) { (void)offscreen.picture(snapshot, camera, {}, width, height); };
    draw(snapshots.front());  // Compiles the shaders and fills the buffers.
    const Stopwatch stopwatch;
    const double before = threadMilliseconds();
    std::for_each(snapshots.begin() + 1, snapshots.end(), draw);
    std::cout
        << "\n| Drawing a hundred moving bodies | CPU time of the drawing thread (ms) | Whole frame (ms) | Models in "
           "buffers |\n|---|--:|--:|--:|\n"
        << text("| %d×%d on %s | %.1f | %.1f | %d |\n", width, height, Renderer::device().c_str(),
                (threadMilliseconds() - before) / frames, stopwatch.milliseconds() / frames,
                offscreen.renderer().residentModels());
}

}  // namespace supple::bench
