#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "core/base/progress.hpp"
#include "render/camera.hpp"
#include "render/view_options.hpp"

namespace supple {

struct Snapshot;

struct FilmSettings {
    /// .mp4, .webm, .gif, or .png for a sequence: "shot.png" gives shot_0000.png, shot_0001.png and so on.
    std::filesystem::path path;
    int width = 1280;
    int height = 720;
    double fps = 60;
};

/// The settings as their format can hold them: an MP4's sides are rounded up to even, and a GIF has at most 50 frames a
/// second. Throws InputError for an unknown extension or a size or rate out of range, and OutputError if the folder or
/// ffmpeg is missing, so call it before long work.
FilmSettings checkedFilmSettings(FilmSettings settings);

/// The file of one frame of the sequence named `path`.
std::filesystem::path sequenceFramePath(const std::filesystem::path& path, int frame);

/// Turns successive snapshots into a video that is timed by their simulation time. It has an Offscreen, so it stays on
/// one thread that has no window. Until `finish` succeeds there is no file, and destruction leaves nothing behind.
class Film {
public:
    explicit Film(const FilmSettings& settings);
    ~Film();
    Film(const Film&) = delete;
    Film& operator=(const Film&) = delete;

    /// Draws the frames that fall before this snapshot's time, interpolating from the last one. If time went backwards,
    /// the film cuts to it. Throws OutputError, and Cancelled if `progress` is stopped.
    void add(const std::shared_ptr<const Snapshot>& snapshot, const Camera& camera, const ViewOptions& options,
             const Progress& progress = {});
    /// A film in which no time has passed gets one frame.
    void finish(const Progress& progress = {});
    [[nodiscard]] int frames() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

/// Films a whole run from one camera (see frameMotion), and returns the number of frames.
int filmSnapshots(std::span<const std::shared_ptr<const Snapshot>> snapshots, const Camera& camera,
                  const ViewOptions& options, const FilmSettings& settings, const Progress& progress = {});

}  // namespace supple
