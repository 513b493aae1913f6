#include <algorithm>
#include <chrono>
#include <cmath>
#include <nlohmann/json.hpp>

#include "app/batch.hpp"
#include "app/pictures.hpp"
#include "app/report.hpp"
#include "core/io/atomic_file.hpp"
#include "core/io/obj_writer.hpp"
#include "core/io/probe_table.hpp"
#include "core/io/scene_file.hpp"
#include "core/io/text.hpp"
#include "render/film/film.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using SharedSnapshot = std::shared_ptr<const Snapshot>;

constexpr double defaultSeconds = 3;

bool isProbeTable(const fs::path& path) {
    return extensionOf(path) == ".csv";
}

void checkFormats(const RunOptions& options) {
    for (const fs::path& path : options.exports) {
        const std::string extension = extensionOf(path);
        if (extension == ".obj" || isProbeTable(path)) continue;
        const bool planned = extension == ".glb" || extension == ".gltf" || extension == ".pc2" || extension == ".vtu";
        throw InputError(path.string() + ": " +
                         (planned ? "this format is not supported by this version of Supple" : "unknown format") +
                         "; --export writes .obj and .csv");
    }
    if (options.save.empty()) return;
    if (!isSceneFile(options.save)) throw InputError(options.save.string() + ": the name of a scene must end in .json");
    checkWritable(options.save);
}

/// Keeps, of each state of a run, only what the outputs will need.
class Observer {
public:
    Observer(const RunOptions& options, std::optional<FilmSettings> film)
        : options_(options), film_(std::move(film)), tabulates_(std::ranges::any_of(options.exports, isProbeTable)) {}

    void observe(const World& world) {
        if (!options_.history && !tabulates_ && !film_) return;
        const auto snapshot = std::make_shared<const Snapshot>(world.snapshot());
        if (options_.history) report.addHistory(*snapshot);
        if (tabulates_) tabulate(*snapshot);
        if (film_) keepForFilm(snapshot);
    }

    void writeExports(const Snapshot& last) const {
        for (const fs::path& path : options_.exports) {
            if (isProbeTable(path)) {
                writeFile(path, probes_.csv());
                continue;
            }
            std::vector<PosedSurface> surfaces;
            for (int body = 0; body < count(last.bodies); ++body) {
                const BodySnapshot& state = last.bodies[body];
                surfaces.push_back(poseSurface(last.scene->bodies[body], *state.model, state.position));
            }
            writeObj(path, surfaces);
        }
    }

    void writeFilm(const ViewOptions& view, const Progress& progress) const {
        if (film_) filmSnapshots(filmed_, cameraFor(filmed_, options_.picture), view, *film_, progress);
    }

    Report report;

private:
    void tabulate(const Snapshot& snapshot) {
        probes_.addRow(snapshot.time);
        for (int body = 0; body < count(snapshot.bodies); ++body) {
            const BodySpec& spec = snapshot.scene->bodies[body];
            for (int probe = 0; probe < count(spec.probes); ++probe) {
                probes_.set(spec.name, spec.probes[probe].name, snapshot.bodies[body].probes[probe]);
            }
        }
    }

    /// Of many short steps, only those on either side of a frame's time are kept.
    void keepForFilm(const SharedSnapshot& snapshot) {
        const auto frameOf = [&](const SharedSnapshot& shown) { return std::floor(shown->time * film_->fps); };
        if (filmed_.size() >= 2 && frameOf(filmed_[filmed_.size() - 2]) == frameOf(snapshot)) filmed_.pop_back();
        filmed_.push_back(snapshot);
    }

    const RunOptions& options_;
    std::optional<FilmSettings> film_;
    bool tabulates_;
    ProbeTable probes_;
    std::vector<SharedSnapshot> filmed_;
};

void checkProbes(const RunOptions& options, const Scene& scene) {
    const auto table = std::ranges::find_if(options.exports, isProbeTable);
    if (table == options.exports.end() || !scene.events.empty()) return;
    if (std::ranges::all_of(scene.bodies, [](const BodySpec& body) { return body.probes.empty(); })) {
        throw InputError(table->string() +
                         ": the scene has no probes; add one, as in --set 'bodies.0.probes.tip=[0,0,0]'");
    }
}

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
    Console console;
    const Progress& progress = console.progress();
    checkFormats(options);
    const ViewOptions view = checkedViewOptions(options.picture);
    std::optional<FilmSettings> film;
    if (!options.video.empty()) {
        film = checkedFilmSettings({options.video, options.picture.width, options.picture.height, options.fps});
    }
    std::vector<fs::path> outputs = options.exports;
    outputs.push_back(options.video);
    if (std::error_code absent; !fs::equivalent(options.save, options.file, absent)) {
        outputs.push_back(options.save);  // Only a scene may replace the file that it came from.
    }

    const Clock::time_point start = Clock::now();
    Scene scene = prepareBatch(options, outputs, progress);
    checkProbes(options, scene);
    const Scene opened = scene;
    const double seconds = options.seconds.value_or(scene.take ? scene.take->seconds : defaultSeconds);
    if (options.solveStatic) scene.take.reset();
    const auto world = blaming(options.file, [&] { return std::make_unique<World>(scene, progress); });
    Observer observer(options, film);
    observer.report.setSetupSeconds(std::chrono::duration<double>(Clock::now() - start).count());
    if (!options.save.empty()) saveScene(opened, options.save);

    const std::string failure =
        blaming(options.file, [&] { return simulate(*world, options.solveStatic, seconds, observer, progress); });
    const auto last = std::make_shared<const Snapshot>(world->snapshot());
    console.say(failure.empty() ? observer.report.summary(*last) : "supple: " + options.file.string() + ": " + failure);

    // The report and the pictures show how a run failed. An export could be taken for its result.
    if (!options.report.empty()) writeReport(options.report, observer.report.json(*last, failure));
    if (failure.empty()) observer.writeExports(*last);
    if (!options.picture.image.empty()) writeImage(last, view, options.picture);
    observer.writeFilm(view, progress);
    return failure.empty() ? exit_status::done : exit_status::simulationFailed;
}

}  // namespace supple
