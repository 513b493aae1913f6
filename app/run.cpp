#include <algorithm>
#include <chrono>
#include <cmath>
#include <nlohmann/json.hpp>

#include "app/batch.hpp"
#include "app/exports.hpp"
#include "app/pictures.hpp"
#include "core/export/report.hpp"
#include "core/format/scene_file.hpp"
#include "core/io/atomic_file.hpp"
#include "render/film/encoder.hpp"
#include "render/offscreen.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using SharedSnapshot = std::shared_ptr<const Snapshot>;

constexpr double defaultSeconds = 3;

void checkSave(const RunOptions& options) {
    if (options.save.empty()) return;
    if (!isSceneFile(options.save)) throw InputError(options.save.string() + ": the name of a scene must end in .json");
    checkWritable(options.save);
}

/// Keeps, of each state of a run, only what the outputs will need.
class Observer {
public:
    Observer(const RunOptions& options, std::optional<FilmSettings> film)
        : exports(options), options_(options), film_(std::move(film)) {}

    void observe(const World& world) {
        if (!options_.history && !exports.needsSteps() && !film_) return;
        const auto snapshot = std::make_shared<const Snapshot>(world.snapshot());
        if (options_.history) report.addHistory(*snapshot);
        if (exports.needsSteps()) exports.add(*snapshot);
        if (film_) keepForFilm(snapshot);
    }

    void writeFilm(const ViewOptions& view, const Progress& progress) const {
        if (!film_) return;
        const Camera camera = cameraFor(filmed_, options_.picture);
        filmSnapshots(filmed_, camera, withCut(view, *filmed_.front(), camera, options_.picture), *film_, progress);
    }

    Report report;
    BatchExports exports;

private:
    /// Of many short steps, only those on either side of a frame's time are kept.
    void keepForFilm(const SharedSnapshot& snapshot) {
        const auto frameOf = [&](const SharedSnapshot& shown) { return std::floor(shown->time * film_->fps); };
        if (filmed_.size() >= 2 && frameOf(filmed_[filmed_.size() - 2]) == frameOf(snapshot)) filmed_.pop_back();
        filmed_.push_back(snapshot);
    }

    const RunOptions& options_;
    std::optional<FilmSettings> film_;
    std::vector<SharedSnapshot> filmed_;
};

void stepUntil(World& world, double seconds, Observer& observer, const Progress& progress) {
    while (!world.reached(seconds)) {
        progress.report("Simulating", world.time() / seconds);
        world.step();
        observer.report.addStep(world.stepMilliseconds());
        observer.observe(world);
    }
}

/// Returns why it failed, or nothing.
std::string simulate(World& world, bool solveStatic, double seconds, Observer& observer, const Progress& progress) {
    observer.observe(world);
    try {
        if (solveStatic) {
            world.solveStatic();
            observer.observe(world);
        } else {
            stepUntil(world, seconds, observer, progress);
        }
    } catch (const SimulationError& error) {
        return error.what();
    }
    return "";
}

}  // namespace

int run(const RunOptions& options) {
    Console console(options.progress);
    const Progress& progress = console.progress();
    checkSave(options);
    const ViewOptions view = checkedViewOptions(options.picture);
    std::optional<FilmSettings> film;
    if (!options.video.empty()) {
        film = checkedFilmSettings({options.video, options.picture.width, options.picture.height, options.fps});
        tryEncoder(*film, progress);
        checkOffscreenGraphics();
    }
    std::vector<fs::path> outputs = exportTargets(options);
    outputs.push_back(options.video);
    if (std::error_code absent; !fs::equivalent(options.save, options.file, absent)) {
        outputs.push_back(options.save);  // Only a scene may replace the file that it came from.
    }

    const Clock::time_point start = Clock::now();
    Scene scene = prepareBatch(options, outputs, progress);
    const Scene opened = scene;
    const double seconds = options.seconds.value_or(options.exportsClips() && !film ? 0
                                                    : scene.take                    ? scene.take->seconds
                                                                                    : defaultSeconds);
    checkExports(options, scene, seconds, progress);
    if (options.solveStatic) scene.take.reset();
    const auto world = blaming(options.file, [&] { return std::make_unique<World>(scene, progress); });
    Observer observer(options, film);
    observer.report.setSetupSeconds(std::chrono::duration<double>(Clock::now() - start).count());
    if (options.withAssets) {
        saveWithAssets(opened, options.save, progress);
    } else if (!options.save.empty()) {
        saveScene(opened, options.save);
    }

    const std::string failure =
        blaming(options.file, [&] { return simulate(*world, options.solveStatic, seconds, observer, progress); });
    const auto last = std::make_shared<const Snapshot>(world->snapshot());
    console.say(failure.empty() ? observer.report.summary(*last) : "supple: " + options.file.string() + ": " + failure);

    // The report and the pictures show how a run failed. An export could be taken for its result.
    Json report = observer.report.json(*last, failure);
    if (failure.empty() && !options.exports.empty()) report["exports"] = observer.exports.write(*last, console);
    if (!options.report.empty()) writeReport(options.report, report);
    if (!options.picture.image.empty()) writeImage(last, view, options.picture);
    observer.writeFilm(view, progress);
    return failure.empty() ? exit_status::done : exit_status::simulationFailed;
}

}  // namespace supple
