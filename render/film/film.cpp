#include "render/film/film.hpp"

#include "core/simulation/snapshot.hpp"
#include "render/colour/scale.hpp"
#include "render/film/encoder.hpp"
#include "render/film/frame_clock.hpp"
#include "render/offscreen.hpp"

namespace supple {

struct Film::Parts {
    explicit Parts(const FilmSettings& wanted)
        : settings(checkedFilmSettings(wanted)), clock(settings.fps), encoder(makeEncoder(settings)) {}

    void shoot(const Snapshot& snapshot, const Progress& progress) {
        progress.check();
        encoder->write(offscreen.picture(snapshot, camera, options, settings.width, settings.height), progress);
        ++frames;
    }

    FilmSettings settings;
    FrameClock clock;
    Offscreen offscreen;
    std::unique_ptr<Encoder> encoder;
    std::shared_ptr<const Snapshot> last;
    Camera camera;
    ViewOptions options;
    int frames = 0;
};

Film::Film(const FilmSettings& settings) : parts_(std::make_unique<Parts>(settings)) {}

Film::~Film() = default;

void Film::add(const std::shared_ptr<const Snapshot>& snapshot, const Camera& camera, const ViewOptions& options,
               const Progress& progress) {
    Parts& parts = *parts_;
    parts.camera = camera;
    parts.options = options;
    if (parts.last) {
        for (const double time : parts.clock.advance(parts.last->time, snapshot->time)) {
            parts.shoot(between(*parts.last, *snapshot, time), progress);
        }
    }
    parts.last = snapshot;
}

void Film::finish(const Progress& progress) {
    Parts& parts = *parts_;
    if (!parts.last) throw OutputError(parts.settings.path.string() + ": there was nothing to film");
    if (parts.frames == 0) parts.shoot(*parts.last, progress);
    parts.encoder->finish(progress);
}

int Film::frames() const {
    return parts_->frames;
}

int filmSnapshots(std::span<const std::shared_ptr<const Snapshot>> snapshots, const Camera& camera,
                  const ViewOptions& options, const FilmSettings& settings, const Progress& progress) {
    ViewOptions steady = options;
    if (followsMotion(steady.view) && steady.range <= 0) steady.range = rangeOf(snapshots, steady.view);
    Film film(settings);
    for (int index = 0; index < count(snapshots); ++index) {
        progress.report("Filming", static_cast<double>(index) / count(snapshots));
        film.add(snapshots[index], camera, steady, progress);
    }
    film.finish(progress);
    return film.frames();
}

}  // namespace supple
