#include "ui/timeline/range_film.hpp"

#include <cmath>
#include <string>

#include "render/colour/scale.hpp"
#include "render/framing.hpp"

namespace supple {
namespace {

/// Settles what must hold for the whole film, from a sample of its instants.
void survey(Playback& playback, RangeFilm& film, const Progress& progress) {
    constexpr int samples = 60;
    ViewOptions& options = film.shot.options;
    const bool needsRange = followsMotion(options.view) && options.range == 0;
    if (!film.fitMotion && !needsRange) return;

    std::vector<std::shared_ptr<const Snapshot>> snapshots;
    for (int sample = 0; sample <= samples; ++sample) {
        progress.report("Looking through the motion", 0);
        const double time = std::lerp(film.from, film.to, static_cast<double>(sample) / samples);
        snapshots.push_back(std::make_shared<const Snapshot>(playback.at(time, {.stop = progress.stop})));
    }
    if (needsRange) options.range = rangeOf(snapshots, options.view);
    if (film.fitMotion) film.shot.camera = frameMotion(snapshots, {film.settings.width, film.settings.height});
}

}  // namespace

int renderRange(Playback& playback, RangeFilm film, const Progress& progress) {
    film.settings = checkedFilmSettings(film.settings);
    survey(playback, film, progress);

    const Progress quiet{.stop = progress.stop, .onWarning = progress.onWarning};
    const int frames = std::max(1, static_cast<int>(std::lround((film.to - film.from) * film.settings.fps)));
    Film writer(film.settings);
    // A frame is drawn once the instant after it is known.
    for (int frame = 0; frame <= frames; ++frame) {
        const double time = film.from + frame / film.settings.fps;
        Snapshot snapshot = playback.at(time, quiet);
        snapshot.time = time;
        progress.report("Frame " + std::to_string(frame) + " of " + std::to_string(frames),
                        static_cast<double>(frame) / frames);
        writer.add(std::make_shared<const Snapshot>(std::move(snapshot)), film.shot.camera, film.shot.options, quiet);
    }
    writer.finish(quiet);
    return writer.frames();
}

}  // namespace supple
