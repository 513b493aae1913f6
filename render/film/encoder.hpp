#pragma once

#include "core/geometry/surface.hpp"
#include "render/film/film.hpp"

namespace supple {

/// Writes pictures as a video. Until `finish` succeeds there is no file, and destruction leaves nothing behind.
/// Failures are OutputErrors.
class Encoder {
public:
    Encoder() = default;
    virtual ~Encoder() = default;
    Encoder(const Encoder&) = delete;
    Encoder& operator=(const Encoder&) = delete;

    virtual void write(const Image& picture, const Progress& progress) = 0;
    virtual void finish(const Progress& progress) = 0;
};

/// Encodes one small frame and discards it, so that an ffmpeg that lacks the encoder is found before any long work.
void tryEncoder(FilmSettings settings, const Progress& progress = {});

/// `settings` come from checkedFilmSettings, and every picture has their size.
std::unique_ptr<Encoder> makeEncoder(const FilmSettings& settings);

}  // namespace supple
