#include "ui/timeline/render_dialog.hpp"

#include <QComboBox>

#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/document/paths.hpp"
#include "ui/timeline/range_film.hpp"
#include "ui/timeline/track.hpp"

namespace supple {
namespace {

constexpr NumberRange sideRange{Unit::Count, 16, 8192, 2};

/// Takes out what is there only for editing.
void hideEditingAids(ViewOptions& options) {
    options.highlight.outline = false;
    options.brush.reset();
    options.wetStrokes.clear();
    options.sketch = {};
}

}  // namespace

RenderDialog::RenderDialog(Document& document, Track& track, std::function<Shot()> currentShot, QWidget* parent)
    : RangeDialog(document, track, "render", tr("Render…"), parent),
      currentShot_(std::move(currentShot)),
      size_(makeChoice("size", {{"720p", QSize(1280, 720)},
                                {"1080p", QSize(1920, 1080)},
                                {"4K", QSize(3840, 2160)},
                                {"Square", QSize(1080, 1080)},
                                {"Upright", QSize(1080, 1920)},
                                {"Small", QSize(640, 360)}})),
      width_(makeNumber("width", sideRange, 1280)),
      height_(makeNumber("height", sideRange, 720)),
      view_(makeChoice("view", {{"As in the viewport", {}},
                                {"Shaded", static_cast<int>(View::Shaded)},
                                {"Strain", static_cast<int>(View::Strain)},
                                {"Weights", static_cast<int>(View::Weights)},
                                {"Stiffness", static_cast<int>(View::Stiffness)},
                                {"Density", static_cast<int>(View::Density)},
                                {"Stress", static_cast<int>(View::Stress)},
                                {"Contact pressure", static_cast<int>(View::Pressure)}})),
      camera_(makeChoice("camera", {{"As in the viewport", false}, {"Fit the whole motion", true}})),
      format_(makeChoice("format",
                         {{"MP4 video", ".mp4"}, {"WebM video", ".webm"}, {"GIF", ".gif"}, {"PNG sequence", ".png"}})) {
    setWindowTitle(tr("Render Video"));
    addRangeRow();
    addRow(tr("Size"), size_);
    addRow(tr("Pixels"), makePair(width_, "×", height_));
    addRateRow("rate");
    addRow(tr("View"), view_);
    addRow(tr("Camera"), camera_);
    addRow(tr("Format"), format_);
    linkSizeToPixels();
}

void RenderDialog::linkSizeToPixels() {
    const auto nameSize = [this] {
        const QSize size(static_cast<int>(width_->value()), static_cast<int>(height_->value()));
        size_->setCurrentIndex(size_->findData(size));
    };
    size_->setPlaceholderText(tr("Custom"));
    nameSize();
    connect(width_, &NumberField::edited, this, nameSize);
    connect(height_, &NumberField::edited, this, nameSize);
    connect(size_, &QComboBox::activated, this, [this] {
        width_->setValue(size_->currentData().toSize().width());
        height_->setValue(size_->currentData().toSize().height());
    });
}

int RenderDialog::framesIn(double seconds) const {
    return static_cast<int>(std::lround(seconds * rate_->value()));
}

void RenderDialog::chooseFile() {
    const QString extension = format_->currentData().toString();
    const QString filter = QString("%1 (*%2)").arg(format_->currentText(), extension);
    if (const auto path = askSavePath(this, windowTitle(), filter, toPath(document_.origin().title + extension))) {
        renderTo(*path);
    }
}

void RenderDialog::renderTo(const std::filesystem::path& path) {
    RangeFilm film{
        .from = track_.rangeStart(),
        .to = track_.rangeEnd(),
        .settings = {path, static_cast<int>(width_->value()), static_cast<int>(height_->value()), rate_->value()},
        .shot = currentShot_(),
        .fitMotion = camera_->currentData().toBool()};
    hideEditingAids(film.shot.options);
    if (view_->currentData().isValid()) film.shot.options.view = static_cast<View>(view_->currentData().toInt());
    start([film, path](Playback& playback, const Progress& progress) {
        return tr("Wrote %L1 frames to %2").arg(renderRange(playback, film, progress)).arg(toText(path));
    });
}

}  // namespace supple
