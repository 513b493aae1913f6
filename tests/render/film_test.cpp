#include <gmock/gmock.h>

#include <thread>

#include "core/io/text.hpp"
#include "pictures.hpp"
#include "render/film/background_film.hpp"
#include "render/film/child_process.hpp"
#include "render/film/encoder.hpp"
#include "render/film/frame_clock.hpp"
#include "render/film/image_file.hpp"
#include "tests/support/scratch_folder.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pointwise;

/// Decodes a picture or a video with ffmpeg, by way of binary PPM.
std::vector<Image> decode(const fs::path& file) {
    const ScratchFolder scratch;
    const std::string copy = scratch.write("copy" + file.extension().string(), readBytes(file));
    ChildProcess(findProgram("ffmpeg"),
                 {"-v", "error", "-i", copy, "-vsync", "0", "-c:v", "ppm", "-f", "image2pipe", scratch / "all"},
                 "decoding")
        .finish({});
    std::ifstream stream(scratch / "all", std::ios::binary);
    std::vector<Image> frames;
    Image image;
    for (std::string word; stream >> word >> image.width >> image.height >> word && stream.ignore();) {
        image.rgba.resize(4 * image.width * image.height);
        for (int index = 0; index < count(image.rgba); ++index) image.rgba[index] = index % 4 == 3 ? 255 : stream.get();
        frames.push_back(image);
    }
    return frames;
}

double meanDifference(const Image& first, const Image& second) {
    double sum = 0;
    for (int index = 0; index < count(first.rgba); ++index) sum += std::abs(first.rgba[index] - second.rgba.at(index));
    return sum / count(first.rgba);
}

/// The bar rises at 0.4 m/s, and is seen at 0, 0.2 and 0.4 s.
class Filming : public Pictures {
protected:
    Filming() {
        for (const double time : {0.0, 0.2, 0.4}) motion.push_back(std::make_shared<const Snapshot>(at(time)));
    }
    ~Filming() override { setenv("PATH", usualPath.c_str(), 1); }

    [[nodiscard]] Snapshot at(double time) const {
        Snapshot moved = snapshot;
        moved.time = time;
        moved.bodies[0].position =
            startingState(*moved.bodies[0].model, Pose(Eigen::Translation3d(0, 0.4 * time, 0))).position;
        return moved;
    }
    [[nodiscard]] FilmSettings settings(const std::string& name) const { return {folder / name, 161, 121, 25}; }
    int film(const std::string& name) const { return filmSnapshots(motion, camera, options, settings(name)); }
    [[nodiscard]] std::string failureOf(const std::string& name) const {
        return complaintOf<OutputError>([&] { film(name); });
    }
    /// Puts a script in ffmpeg's place.
    void replaceFfmpeg(const std::string& script) const {
        permissions(tools.write("ffmpeg", "#!/bin/sh\n" + script + "\n"), fs::perms::owner_all);
        setenv("PATH", (tools.path().string() + ":" + usualPath).c_str(), 1);
    }

    std::vector<std::shared_ptr<const Snapshot>> motion;
    ScratchFolder folder;
    ScratchFolder tools;
    std::string usualPath = std::getenv("PATH");
};

BackgroundFilm::Status ending(const BackgroundFilm& film) {
    while (!film.status().done) std::this_thread::sleep_for(std::chrono::milliseconds(5));
    return film.status();
}

TEST(FrameClock, KeepsItsRateWhateverTheStep) {
    for (const auto& [step, fps] : {std::pair{1.0 / 60, 60.0}, {1.0 / 60, 24}, {0.1, 60}, {0.001, 30}}) {
        FrameClock clock(fps);
        std::vector<double> times;
        for (int index = 0; index < std::lround(10 / step); ++index) {
            for (const double time : clock.advance(index * step, (index + 1) * step)) times.push_back(time);
        }
        ASSERT_EQ(count(times), 10 * fps);
        for (int frame = 0; frame < count(times); ++frame) ASSERT_NEAR(times[frame], frame / fps, 1e-9);
    }
}

TEST(FrameClock, WaitsThroughAPauseAndCutsAtAReset) {
    FrameClock clock(10);
    EXPECT_THAT(clock.advance(5, 5.15), Pointwise(DoubleNear(1e-9), {5.0, 5.1}));
    EXPECT_THAT(clock.advance(5.15, 5.15), IsEmpty());
    EXPECT_THAT(clock.advance(5.15, 0), IsEmpty());
    EXPECT_THAT(clock.advance(0, 0.2), Pointwise(DoubleNear(1e-9), {0.05, 0.15}));
}

TEST_F(Filming, EachFormatHoldsEveryFrameAtItsTime) {
    for (const std::string name : {"-it's 100%d: \"$HOME\".mp4", "a:b %s.WEBM", "[x];y,'z'.gif"}) {
        SCOPED_TRACE(name);
        EXPECT_EQ(film(name), 10);
        const std::vector<Image> frames = decode(folder / name);
        ASSERT_EQ(count(frames), 10);
        const int rounding = name.ends_with(".mp4") ? 1 : 0;
        ASSERT_EQ(frames[0].width, 161 + rounding);
        ASSERT_EQ(frames[0].height, 121 + rounding);
        const Image expected =
            sharedOffscreen().picture(at(7.0 / 25), camera, options, frames[0].width, frames[0].height);
        EXPECT_LT(meanDifference(frames[7], expected), 2);
        EXPECT_LT(meanDifference(frames[7], expected), meanDifference(frames[6], expected));
        EXPECT_LT(meanDifference(frames[7], expected), meanDifference(frames[8], expected));
    }
    EXPECT_EQ(count(folder.names()), 3);
}

TEST_F(Filming, ASequenceIsNumberedAndNeedsNoEncoder) {
    setenv("PATH", tools.path().c_str(), 1);
    EXPECT_EQ(film("50%.png"), 10);
    setenv("PATH", usualPath.c_str(), 1);
    EXPECT_EQ(count(folder.names()), 10);
    const Image expected = sharedOffscreen().picture(at(9.0 / 25), camera, options, 161, 121);
    EXPECT_LT(meanDifference(decode(folder / "50%_0009.png").at(0), expected), 0.01);
}

TEST_F(Filming, PicturesAreSavedAsPngOrJpeg) {
    const Image image = picture();
    saveImage(image, folder / "a.png");
    saveImage(image, folder / "a.JPG");
    EXPECT_EQ(decode(folder / "a.png").at(0).rgba, image.rgba);
    EXPECT_LT(meanDifference(decode(folder / "a.JPG").at(0), image), 2);
    EXPECT_THROW(saveImage(image, folder / "a.bmp"), InputError);
    EXPECT_THROW(checkImagePath(folder / "missing/a.png"), OutputError);
    EXPECT_THAT(folder.names(), ElementsAre("a.JPG", "a.png"));
}

TEST_F(Filming, AnInstantGivesOneFrame) {
    motion.resize(1);
    EXPECT_EQ(film("still.mp4"), 1);
    EXPECT_EQ(count(decode(folder / "still.mp4")), 1);
}

TEST_F(Filming, BadSettingsAreRefusedBeforeAnyWork) {
    EXPECT_THROW(checkedFilmSettings({folder / "a.avi"}), InputError);
    EXPECT_THROW(checkedFilmSettings({.path = folder / "a.mp4", .width = 0}), InputError);
    EXPECT_THROW(checkedFilmSettings({.path = folder / "a.mp4", .height = 100000}), InputError);
    EXPECT_THROW(checkedFilmSettings({.path = folder / "a.mp4", .fps = std::nan("")}), InputError);
    EXPECT_THROW(checkedFilmSettings({folder / "missing/a.png"}), OutputError);
    EXPECT_EQ(checkedFilmSettings({.path = folder / "a.gif", .fps = 60}).fps, 50);
    setenv("PATH", tools.path().c_str(), 1);
    EXPECT_THAT(failureOf("a.mp4"), AllOf(HasSubstr("a.mp4"), HasSubstr("needs the ffmpeg program")));
    EXPECT_THAT(folder.names(), IsEmpty());
}

TEST_F(Filming, AnEncoderThatFailsIsQuotedAndTheOldFileIsKept) {
    const fs::path old = folder.write("a.mp4", "an earlier film");
    replaceFfmpeg("echo \"Unknown encoder 'libx264'\" >&2; exit 1");
    EXPECT_THAT(failureOf("a.mp4"), AllOf(HasSubstr("a.mp4"), HasSubstr("Unknown encoder 'libx264'")));
    EXPECT_THAT(complaintOf<OutputError>([&] { tryEncoder(settings("a.mp4")); }),
                HasSubstr("Unknown encoder 'libx264'"));
    replaceFfmpeg("head -c 100000 >/dev/null; kill -KILL $$");
    EXPECT_THAT(failureOf("a.gif"), HasSubstr("was killed"));
    replaceFfmpeg("exit 0");
    EXPECT_THAT(failureOf("a.webm"), HasSubstr("stopped early"));
    EXPECT_THAT(folder.names(), ElementsAre("a.mp4"));
    EXPECT_EQ(readBytes(old), "an earlier film");
}

TEST_F(Filming, AWriteThatFailsLeavesNothing) {
    // The real encoder, with room for one block.
    replaceFfmpeg("trap '' XFSZ; ulimit -f 1; exec '" + findProgram("ffmpeg").string() + "' \"$@\"");
    for (const std::string name : {"a.mp4", "a.webm", "a.gif"})
        EXPECT_THAT(failureOf(name), HasSubstr("File too large"));
    EXPECT_THAT(folder.names(), IsEmpty());
}

TEST_F(Filming, CancellingLeavesNothing) {
    for (const std::string name : {"a.mp4", "a.gif", "a.png"}) {
        std::stop_source source;
        const auto stopLate = [&](std::string_view /*stage*/, double fraction) {
            if (fraction > 0.5) source.request_stop();
        };
        EXPECT_THROW(filmSnapshots(motion, camera, options, settings(name), {source.get_token(), stopLate}), Cancelled);
    }
    EXPECT_THAT(folder.names(), IsEmpty());
}

TEST_F(Filming, InTheBackgroundDropsNoFrame) {
    BackgroundFilm recording(settings("a.mp4"));
    for (const auto& instant : motion) recording.add(instant, camera, options);
    recording.finish();
    EXPECT_EQ(picture().width, width) << "this thread's context works meanwhile";
    const BackgroundFilm::Status status = ending(recording);
    EXPECT_EQ(status.failure, "");
    EXPECT_EQ(status.frames, 10);
    EXPECT_EQ(count(decode(folder / "a.mp4")), 10);
}

TEST_F(Filming, InTheBackgroundReportsAFailureAndStopsAStuckEncoder) {
    replaceFfmpeg("exit 3");
    BackgroundFilm failing(settings("a.mp4"));
    for (const auto& instant : motion) failing.add(instant, camera, options);
    EXPECT_THAT(ending(failing).failure, HasSubstr("failed with status 3"));

    replaceFfmpeg("exec sleep 1000");
    {
        BackgroundFilm stuck(settings("b.mp4"));
        for (const auto& instant : motion) stuck.add(instant, camera, options);
        while (stuck.status().waiting > 1) std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    EXPECT_THAT(folder.names(), IsEmpty());
}

}  // namespace
}  // namespace supple
