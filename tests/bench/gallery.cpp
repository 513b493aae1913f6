#include <iostream>

#include "assets/samples.hpp"
#include "cases.hpp"
#include "core/format/scene_file.hpp"
#include "core/simulation/world.hpp"

namespace supple::bench {

void playGallery(Scoreboard& board) {
    constexpr double seconds = 4;
    std::cout << "\n| Sample | Set-up on two threads (s) | Mean step on one (ms) | Worst (ms) |\n|---|--:|--:|--:|\n";
    double slowest = 0;
    std::string title;
    for (const Sample& sample : samples()) {
        const Stopwatch stopwatch;
        World world(openScene(sample.scene));
        const double setUp = stopwatch.milliseconds() / 1e3;
        const Threads one(1);
        StepTimes times;
        while (!world.reached(seconds)) {
            world.step();
            times.steps.push_back(world.stepMilliseconds());
        }
        std::cout << text("| %s | %.1f | %.2g | %.2g |\n", sample.title.c_str(), setUp, times.mean(), times.worst())
                  << std::flush;
        if (times.mean() > slowest) title = sample.title;
        slowest = std::max(slowest, times.mean());
    }
    board.atMost("The gallery's slowest sample, one thread", slowest, 1e3 / 60, " ms", title);
}

}  // namespace supple::bench
