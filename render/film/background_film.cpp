#include "render/film/background_film.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace supple {

struct BackgroundFilm::Parts {
    struct Shot {
        std::shared_ptr<const Snapshot> snapshot;
        Camera camera;
        ViewOptions options;
    };

    /// Waits for a shot. There is none once the film is to end.
    std::optional<Shot> next(const Progress& progress, int framesSoFar) {
        std::unique_lock lock(mutex);
        status.frames = framesSoFar;
        changed.wait(lock, progress.stop, [&] { return ending || !shots.empty(); });
        progress.check();
        if (shots.empty()) return std::nullopt;
        Shot shot = std::move(shots.front());
        shots.pop_front();
        return shot;
    }

    void run(const FilmSettings& settings, const Progress& progress) {
        Status result{.done = true};
        try {
            Film film(settings);
            while (const std::optional<Shot> shot = next(progress, film.frames())) {
                film.add(shot->snapshot, shot->camera, shot->options, progress);
            }
            film.finish(progress);
            result.frames = film.frames();
        } catch (const std::exception& error) {
            result.failure = error.what();
        }
        const std::scoped_lock lock(mutex);
        status = result;
        ending = true;
        shots.clear();
    }

    std::mutex mutex;
    std::condition_variable_any changed;
    std::deque<Shot> shots;
    bool ending = false;
    Status status;
    std::jthread thread;  ///< Last, so that it ends before the rest is destroyed.
};

BackgroundFilm::BackgroundFilm(const FilmSettings& settings) : parts_(std::make_unique<Parts>()) {
    parts_->thread = std::jthread([parts = parts_.get(), checked = checkedFilmSettings(settings)](
                                      const std::stop_token& stop) { parts->run(checked, {.stop = stop}); });
}

BackgroundFilm::~BackgroundFilm() = default;

void BackgroundFilm::add(std::shared_ptr<const Snapshot> snapshot, const Camera& camera, const ViewOptions& options) {
    const std::scoped_lock lock(parts_->mutex);
    if (parts_->ending) return;
    parts_->shots.push_back({.snapshot = std::move(snapshot), .camera = camera, .options = options});
    parts_->changed.notify_one();
}

void BackgroundFilm::finish() {
    const std::scoped_lock lock(parts_->mutex);
    parts_->ending = true;
    parts_->changed.notify_one();
}

BackgroundFilm::Status BackgroundFilm::status() const {
    const std::scoped_lock lock(parts_->mutex);
    Status status = parts_->status;
    status.waiting = count(parts_->shots);
    return status;
}

}  // namespace supple
