#include "ui/window/video_recorder.hpp"

#include <QAction>
#include <QTimer>
#include <algorithm>

#include "render/film/background_film.hpp"
#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/document/paths.hpp"
#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"
#include "ui/viewport/viewport.hpp"
#include "ui/window/messages.hpp"

namespace supple {
namespace {

/// The viewport's shape, at no more pixels than suit the format.
FilmSettings settingsFor(const std::filesystem::path& path, QSize pixels) {
    const bool gif = toText(path.extension()).compare(".gif", Qt::CaseInsensitive) == 0;
    const QSize largest = gif ? QSize(800, 600) : QSize(1920, 1080);
    if (pixels.boundedTo(largest) != pixels) pixels.scale(largest, Qt::KeepAspectRatio);
    return {.path = path, .width = pixels.width(), .height = pixels.height(), .fps = gif ? 25.0 : 60.0};
}

}  // namespace

VideoRecorder::VideoRecorder(Document& document, Viewport& viewport, Messages& messages)
    : QObject(&viewport),
      document_(document),
      viewport_(viewport),
      messages_(messages),
      action_(makeToggle(this, {"record", "&Record", {}, Qt::CTRL | Qt::Key_R, "Film what you do, as you see it."})),
      finishing_(new ProgressCard("finishing", [this] { end(false); })),
      timer_(new QTimer(this)),
      latest_(document.snapshot()) {
    messages.addAtTop(finishing_);
    connect(action_, &QAction::triggered, this, [this] { recording_ ? stop() : askAndStart(); });
    connect(&document, &Document::snapshotPublished, this, &VideoRecorder::take);
    connect(timer_, &QTimer::timeout, this, &VideoRecorder::poll);
    showState();
}

VideoRecorder::~VideoRecorder() = default;

void VideoRecorder::askAndStart() {
    const std::filesystem::path suggestion = toPath(document_.origin().title + ".mp4");
    if (const auto path =
            askSavePath(viewport_.window(), "Record a Video",
                        "MP4 video (*.mp4);;WebM video (*.webm);;GIF (*.gif);;PNG sequence (*.png)", suggestion)) {
        start(*path);
    }
    showState();
}

void VideoRecorder::start(const std::filesystem::path& path) {
    if (busy()) return;
    try {
        film_ = std::make_unique<BackgroundFilm>(settingsFor(path, viewport_.size() * viewport_.devicePixelRatioF()));
    } catch (const std::exception& error) {
        messages_.tell(Banner::Kind::Error, "Cannot record: " + QString::fromUtf8(error.what()));
        return;
    }
    path_ = path;
    recording_ = true;
    seconds_ = 0;
    // Newer snapshots may be on their way, so the film starts from the last that arrived.
    take(latest_);
    document_.simulator().play();
    timer_->start(100);
    showState();
}

void VideoRecorder::take(const std::shared_ptr<const Snapshot>& snapshot) {
    if (recording_) {
        seconds_ += std::max(0.0, snapshot->time - latest_->time);
        const Shot shot = viewport_.shot(*snapshot);
        film_->add(snapshot, shot.camera, shot.options);
    }
    latest_ = snapshot;
}

void VideoRecorder::stop() {
    if (!std::exchange(recording_, false)) return;
    backlog_ = film_->status().waiting;
    film_->finish();
    poll();
}

void VideoRecorder::poll() {
    const BackgroundFilm::Status status = film_->status();
    if (!status.done) {
        if (!recording_) {
            finishing_->report("Finishing the video", QString("%1 frames drawn").arg(status.frames),
                               1 - (status.waiting + 1.0) / (backlog_ + 2.0));
        }
        showState();
        return;
    }
    if (status.failure.empty()) {
        messages_.tell(Banner::Kind::Done, QString("Saved %1 frames as %2").arg(status.frames).arg(toText(path_)));
    } else {
        messages_.tell(Banner::Kind::Error, "The recording failed: " + QString::fromStdString(status.failure));
    }
    end(status.failure.empty());
}

void VideoRecorder::end(bool saved) {
    timer_->stop();
    film_.reset();
    recording_ = false;
    finishing_->hide();
    showState();
    emit ended(saved);
}

void VideoRecorder::showState() {
    const int whole = static_cast<int>(seconds_);
    const QString text =
        recording_ ? QString("Stop  %1:%2").arg(whole / 60).arg(whole % 60, 2, 10, QChar('0')) : "&Record";
    if (action_->icon().isNull() || action_->text() != text)
        action_->setIcon(theme::icon(recording_ ? "stop" : "record", theme::danger));
    action_->setText(text);
    action_->setChecked(recording_);
    action_->setEnabled(recording_ || !busy());
}

}  // namespace supple
