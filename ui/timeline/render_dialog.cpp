#include "ui/timeline/render_dialog.hpp"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QSettings>

#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/document/job.hpp"
#include "ui/document/paths.hpp"
#include "ui/panels/job_bar.hpp"
#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"
#include "ui/timeline/dialog_fields.hpp"
#include "ui/timeline/range_film.hpp"
#include "ui/timeline/track.hpp"

namespace supple {
namespace {

constexpr NumberRange sideRange{Unit::Count, 16, 8192, 2};

/// Takes out what is there only for editing.
void tidy(ViewOptions& options) {
    options.highlight.outline = false;
    options.brush.reset();
    options.wetStrokes.clear();
    options.sketch = {};
}

}  // namespace

RenderDialog::RenderDialog(Document& document, Track& track, std::function<Shot()> currentShot, QWidget* parent)
    : QDialog(parent),
      document_(document),
      track_(track),
      currentShot_(std::move(currentShot)),
      job_(new Job(this)),
      from_(namedField("from", secondsRange)),
      to_(namedField("to", secondsRange)),
      size_(namedChoice("size", {{"720p", QSize(1280, 720)},
                                 {"1080p", QSize(1920, 1080)},
                                 {"4K", QSize(3840, 2160)},
                                 {"Square", QSize(1080, 1080)},
                                 {"Upright", QSize(1080, 1920)},
                                 {"Small", QSize(640, 360)}})),
      width_(namedField("width", sideRange, QSettings().value("render/width", 1280).toDouble())),
      height_(namedField("height", sideRange, QSettings().value("render/height", 720).toDouble())),
      rate_(namedField("rate", {Unit::None, 1, 240, 1}, QSettings().value("render/rate", 60).toDouble())),
      view_(namedChoice("view", {{"As in the viewport", {}},
                                 {"Shaded", static_cast<int>(View::Shaded)},
                                 {"Strain", static_cast<int>(View::Strain)},
                                 {"Weights", static_cast<int>(View::Weights)},
                                 {"Stiffness", static_cast<int>(View::Stiffness)},
                                 {"Density", static_cast<int>(View::Density)}})),
      camera_(namedChoice("camera", {{"As in the viewport", false}, {"Fit the whole motion", true}})),
      format_(namedChoice("format",
                          {{"MP4 video", ".mp4"}, {"WebM video", ".webm"}, {"GIF", ".gif"}, {"PNG sequence", ".png"}})),
      length_(makeLabel({}, "dim")),
      outcome_(makeLabel()),
      start_(new QPushButton(tr("Render…"))) {
    setObjectName("renderDialog");
    setWindowTitle(tr("Render Video"));
    outcome_->setObjectName("outcome");
    outcome_->setWordWrap(true);
    outcome_->hide();
    start_->setObjectName("start");
    start_->setProperty("role", "primary");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    buttons->addButton(start_, QDialogButtonBox::ActionRole);
    start_->setDefault(true);

    QWidget* fields = makeFields();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(18, 16, 18, 14);
    layout->setSpacing(12);
    layout->setSizeConstraint(QLayout::SetFixedSize);
    for (QWidget* part : std::initializer_list<QWidget*>{fields, new JobBar(*job_), outcome_, buttons}) {
        layout->addWidget(part);
    }

    connectFields();
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(start_, &QPushButton::clicked, this, &RenderDialog::chooseFile);
    for (const auto signal : {&Job::started, &Job::ended}) {
        connect(job_, signal, this, [this, fields] {
            fields->setEnabled(!job_->running());
            showRange();
        });
    }
    connect(job_, &Job::warned, &document, &Document::warned);
    connect(job_, &Job::failed, this, [this](const QString& message) { report(message, theme::danger); });
}

QWidget* RenderDialog::makeFields() {
    auto* fields = new QWidget;
    fields->setMinimumWidth(340);
    auto* form = new QFormLayout(fields);
    form->setContentsMargins(0, 0, 0, 0);
    form->setHorizontalSpacing(14);
    form->addRow(makeLabel(tr("Range"), "dim"), pairOf(from_, tr("to"), to_));
    form->addRow(makeLabel(tr("Size"), "dim"), size_);
    form->addRow(makeLabel(tr("Pixels"), "dim"), pairOf(width_, "×", height_));
    form->addRow(makeLabel(tr("Frame rate"), "dim"), pairOf(rate_, tr("/s"), length_));
    form->addRow(makeLabel(tr("View"), "dim"), view_);
    form->addRow(makeLabel(tr("Camera"), "dim"), camera_);
    form->addRow(makeLabel(tr("Format"), "dim"), format_);
    length_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    return fields;
}

void RenderDialog::connectFields() {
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
    connect(from_, &NumberField::edited, &track_, &Track::setRangeStart);
    connect(to_, &NumberField::edited, &track_, &Track::setRangeEnd);
    for (const NumberField* field : {from_, to_, rate_}) {
        connect(field, &NumberField::finished, this, &RenderDialog::showRange);
    }
    connect(&track_, &Track::rangeChanged, this, &RenderDialog::showRange);
    connect(&document_, &Document::statusChanged, this, &RenderDialog::showRange);
}

void RenderDialog::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    start_->setFocus();
    showRange();
}

void RenderDialog::showRange() {
    const double seconds = track_.rangeEnd() - track_.rangeStart();
    start_->setEnabled(seconds > 0 && !job_->running());
    if (job_->running()) return;
    from_->setValue(track_.rangeStart());
    to_->setValue(track_.rangeEnd());
    length_->setText(tr("%L1 frames").arg(std::lround(seconds * rate_->value())));
}

void RenderDialog::chooseFile() {
    const QString extension = format_->currentData().toString();
    const QString filter = QString("%1 (*%2)").arg(format_->currentText(), extension);
    if (const auto path = askSavePath(this, windowTitle(), filter, toPath(document_.origin().title + extension))) {
        renderTo(*path);
    }
}

RangeFilm RenderDialog::film(const std::filesystem::path& path) const {
    RangeFilm film{
        .from = track_.rangeStart(),
        .to = track_.rangeEnd(),
        .settings = {path, static_cast<int>(width_->value()), static_cast<int>(height_->value()), rate_->value()},
        .shot = currentShot_(),
        .fitMotion = camera_->currentData().toBool()};
    tidy(film.shot.options);
    if (view_->currentData().isValid()) film.shot.options.view = static_cast<View>(view_->currentData().toInt());
    return film;
}

void RenderDialog::renderTo(const std::filesystem::path& path) {
    QSettings settings;
    settings.setValue("render/width", width_->value());
    settings.setValue("render/height", height_->value());
    settings.setValue("render/rate", rate_->value());

    outcome_->hide();
    const auto playback = std::make_shared<Playback>(document_.simulator().playback());
    const auto frames = std::make_shared<int>();
    job_->start(
        [playback, frames, film = film(path)](const Progress& progress) {
            *frames = renderRange(*playback, film, progress);
        },
        [this, frames, path] { report(tr("Wrote %L1 frames to %2").arg(*frames).arg(toText(path)), theme::success); });
}

void RenderDialog::report(const QString& text, const QColor& colour) {
    outcome_->setText(text);
    outcome_->setStyleSheet("color: " + colour.name());
    outcome_->show();
    // The user may have closed the dialog and gone on working.
    show();
}

}  // namespace supple
