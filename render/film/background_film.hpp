#pragma once

#include <memory>
#include <string>

#include "render/film/film.hpp"

namespace supple {

/// A Film on a thread of its own, for recording from the window. No call waits for drawing or encoding, and no frame is
/// dropped. Destruction before it is done cancels the film and leaves nothing behind.
class BackgroundFilm {
public:
    struct Status {
        int frames = 0;   ///< Drawn so far.
        int waiting = 0;  ///< Snapshots still to be drawn.
        bool done = false;
        std::string failure;  ///< If it is done and this is empty, the file is complete.
    };

    /// Throws as checkedFilmSettings does; later failures are in the status.
    explicit BackgroundFilm(const FilmSettings& settings);
    ~BackgroundFilm();
    BackgroundFilm(const BackgroundFilm&) = delete;
    BackgroundFilm& operator=(const BackgroundFilm&) = delete;

    /// As Film::add, from any thread.
    void add(std::shared_ptr<const Snapshot> snapshot, const Camera& camera, const ViewOptions& options);
    /// Ends the film once what is waiting has been drawn.
    void finish();
    [[nodiscard]] Status status() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace supple
