#include "render/film/encoder.hpp"

#include <cmath>
#include <cstdlib>

#include "core/io/atomic_file.hpp"
#include "core/io/text.hpp"
#include "render/film/child_process.hpp"
#include "render/film/image_file.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

constexpr int largestFrameSide = 8192;
constexpr double slowestRate = 0.1;
constexpr double fastestRate = 1000;
/// A GIF's delays are in hundredths of a second, and browsers slow down any that is under two.
constexpr double fastestGifRate = 50;

fs::path requireFfmpeg(const fs::path& video) {
    fs::path program = findProgram("ffmpeg");
    if (program.empty()) {
        throw OutputError(
            video.string() +
            ": video needs the ffmpeg program, which is not on the PATH. Install it (on Debian: apt install "
            "ffmpeg), or film to a .png sequence.");
    }
    return program;
}

/// The protocol keeps ffmpeg from reading any meaning into the name.
std::string url(const AtomicFile& file) {
    return "file:" + file.temporaryPath().string();
}

/// Without -xerror, ffmpeg reports success after failing to write the end of a file.
Words command(std::initializer_list<Words> parts) {
    Words words{"-hide_banner", "-nostdin", "-loglevel", "error", "-xerror", "-y"};
    for (const Words& part : parts) words.insert(words.end(), part.begin(), part.end());
    return words;
}

Words rawInput(const FilmSettings& settings) {
    const std::string size = std::to_string(settings.width) + "x" + std::to_string(settings.height);
    return {"-f", "rawvideo", "-pix_fmt", "rgb0", "-s", size, "-framerate", numberText(settings.fps), "-i", "pipe:0"};
}

/// For a GIF, that of the frames as they wait for their palette.
Words formatOf(const std::string& extension) {
    if (extension == ".gif") return {"-c:v", "ffv1", "-f", "nut"};
    if (extension == ".mp4")
        return {"-c:v", "libx264", "-preset", "veryfast", "-crf", "17", "-movflags", "+faststart", "-f", "mp4"};
    return {"-c:v", "libvpx-vp9", "-deadline", "realtime", "-cpu-used", "5",  "-row-mt",
            "1",    "-crf",       "24",        "-b:v",     "0",         "-f", "webm"};
}

/// One run of ffmpeg, from pictures to a file that is not yet in its place.
class Stream {
public:
    Stream(const FilmSettings& settings, const Words& format)
        : file_(settings.path),
          ffmpeg_(requireFfmpeg(settings.path), command({rawInput(settings), format, {url(file_)}}),
                  settings.path.string()) {}

    void write(const Image& picture, const Progress& progress) { ffmpeg_.write(picture.rgba, progress); }
    AtomicFile& close(const Progress& progress) {
        ffmpeg_.finish(progress);
        return file_;
    }

private:
    AtomicFile file_;
    ChildProcess ffmpeg_;  ///< After the file, so that it is killed before the file is removed.
};

class VideoEncoder : public Encoder {
public:
    VideoEncoder(const FilmSettings& settings, Words format) : stream_(settings, withColour(std::move(format))) {}

    void write(const Image& picture, const Progress& progress) override { stream_.write(picture, progress); }
    void finish(const Progress& progress) override { stream_.close(progress).commit(); }

private:
    /// Players guess the colour matrix from the size unless it is stated.
    static Words withColour(Words format) {
        format.insert(format.end(), {"-vf", "scale=out_color_matrix=bt709:flags=bilinear+accurate_rnd", "-pix_fmt",
                                     "yuv420p", "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc",
                                     "iec61966-2-1", "-color_range", "tv"});
        return format;
    }

    Stream stream_;
};

/// The palette is chosen from the whole film. Frames wait for it in a lossless file, so memory does not grow with them.
class GifEncoder : public Encoder {
public:
    explicit GifEncoder(const FilmSettings& settings) : path_(settings.path), frames_(settings, formatOf(".gif")) {}

    void write(const Image& picture, const Progress& progress) override { frames_.write(picture, progress); }

    void finish(const Progress& progress) override {
        const Words frames{"-f", "nut", "-i", url(frames_.close(progress))};
        const AtomicFile palette(path_);
        run(command({frames, {"-vf", "palettegen", "-c:v", "rawvideo", "-f", "nut", url(palette)}}), progress);
        AtomicFile gif(path_);
        run(command({frames,
                     {"-f", "nut", "-i", url(palette)},
                     {"-lavfi", "paletteuse=dither=bayer:bayer_scale=4:diff_mode=rectangle", "-f", "gif", url(gif)}}),
            progress);
        gif.commit();
    }

private:
    void run(Words arguments, const Progress& progress) const {
        ChildProcess(requireFfmpeg(path_), std::move(arguments), path_.string()).finish(progress);
    }

    fs::path path_;
    Stream frames_;
};

/// Frames gather in a hidden folder, and move out of it at the end.
class SequenceEncoder : public Encoder {
public:
    explicit SequenceEncoder(fs::path path) : path_(std::move(path)) {
        std::string pattern = (path_.parent_path() / ".supple-frames-XXXXXX").string();
        if (mkdtemp(pattern.data()) == nullptr) {
            throw OutputError(path_.string() + ": " + std::generic_category().message(errno));
        }
        folder_ = pattern;
    }
    ~SequenceEncoder() override {
        std::error_code ignored;
        remove_all(folder_, ignored);
    }

    void write(const Image& picture, const Progress& /*progress*/) override {
        const fs::path target = sequenceFramePath(path_, frames_++);
        const fs::path hidden = folder_ / target.filename();
        try {
            saveImage(picture, hidden);
        } catch (const OutputError& error) {
            throw OutputError(target.string() + std::string(error.what()).substr(hidden.string().size()));
        }
    }

    void finish(const Progress& progress) override {
        for (int frame = 0; frame < frames_; ++frame) checkWritable(sequenceFramePath(path_, frame));
        std::error_code error;
        for (int frame = 0; frame < frames_; ++frame) {
            const fs::path target = sequenceFramePath(path_, frame);
            rename(folder_ / target.filename(), target, error);
            if (error) throw OutputError(target.string() + ": " + error.message());
        }
        if (const fs::path next = sequenceFramePath(path_, frames_); exists(next, error)) {
            progress.warn(next.string() + " is left from an earlier, longer sequence");
        }
    }

private:
    fs::path path_;
    fs::path folder_;
    int frames_ = 0;
};

}  // namespace

fs::path sequenceFramePath(const fs::path& path, int frame) {
    std::string number = std::to_string(frame);
    if (number.size() < 4) number.insert(0, 4 - number.size(), '0');
    return path.parent_path() / (path.stem().string() + "_" + number + path.extension().string());
}

FilmSettings checkedFilmSettings(FilmSettings settings) {
    const std::string name = settings.path.string();
    const std::string extension = extensionOf(settings.path);
    if (extension != ".mp4" && extension != ".webm" && extension != ".gif" && extension != ".png") {
        throw InputError(name + ": a video's name must end in .mp4, .webm, .gif or .png");
    }
    if (std::min(settings.width, settings.height) < 1 || std::max(settings.width, settings.height) > largestFrameSide) {
        throw InputError(name + ": each side of a video must be from 1 to " + std::to_string(largestFrameSide) +
                         " pixels");
    }
    if (std::isnan(settings.fps) || settings.fps < slowestRate || settings.fps > fastestRate) {
        throw InputError(name + ": frames per second must be from " + numberText(slowestRate) + " to " +
                         numberText(fastestRate));
    }
    checkWritable(extension == ".png" ? sequenceFramePath(settings.path, 0) : settings.path);
    if (extension != ".png") requireFfmpeg(settings.path);
    if (extension == ".gif") settings.fps = std::min(settings.fps, fastestGifRate);
    // H.264 crops a yuv420p picture only in steps of two pixels.
    if (extension == ".mp4") {
        settings.width += settings.width % 2;
        settings.height += settings.height % 2;
    }
    return settings;
}

std::unique_ptr<Encoder> makeEncoder(const FilmSettings& settings) {
    const std::string extension = extensionOf(settings.path);
    if (extension == ".png") return std::make_unique<SequenceEncoder>(settings.path);
    if (extension == ".gif") return std::make_unique<GifEncoder>(settings);
    return std::make_unique<VideoEncoder>(settings, formatOf(extension));
}

void tryEncoder(FilmSettings settings, const Progress& progress) {
    constexpr int side = 16;
    if (extensionOf(settings.path) == ".png") return;
    settings.width = settings.height = side;
    Stream trial(settings, formatOf(extensionOf(settings.path)));
    trial.write({side, side, std::vector<std::uint8_t>(std::size_t{4} * side * side)}, progress);
    trial.close(progress);
}

}  // namespace supple
