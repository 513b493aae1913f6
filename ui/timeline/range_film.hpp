#pragma once

#include "core/simulation/playback.hpp"
#include "render/film/film.hpp"
#include "ui/timeline/shot.hpp"

namespace supple {

/// Part of a take, to be filmed.
struct RangeFilm {
    double from = 0;  ///< s
    double to = 0;
    FilmSettings settings;
    Shot shot;
    bool fitMotion = false;  ///< Whether the camera is moved so that all of the motion is in the picture.
};

/// Writes the film whole or not at all, and returns its number of frames. It must run on a thread that has no window.
int renderRange(Playback& playback, RangeFilm film, const Progress& progress = {});

}  // namespace supple
