#include "ui/timeline/export_dialog.hpp"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>
#include <QSettings>

#include "core/export/export.hpp"
#include "core/export/reel.hpp"
#include "core/export/sequence.hpp"
#include "core/export/stages.hpp"
#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/document/job.hpp"
#include "ui/document/paths.hpp"
#include "ui/panels/job_bar.hpp"
#include "ui/theme/theme.hpp"
#include "ui/timeline/dialog_fields.hpp"
#include "ui/timeline/track.hpp"

namespace supple {
namespace {

struct FormatText {
    const char* title;
    const char* extension;
    const char* about;
};

/// In the order of ExportFormat.
constexpr std::array<FormatText, 6> formatTexts{{
    {"Skinned animation", ".glb", "Small, with its materials, for Blender, Godot, three.js and other engines."},
    {"Skinned animation as text", ".gltf", "The same as one JSON file, a third larger."},
    {"OBJ sequence", ".obj", "Exact and large: a mesh for each frame."},
    {"Point cache", ".pc2", "Exact: every vertex in each frame, with its mesh beside it."},
    {"ParaView series", ".vtu", "The voxels with displacement, strain and stress: a file for each frame."},
    {"Probes", ".csv", "The displacement of each probe at each step."},
}};

NumberField* rememberedField(const char* name, const NumberRange& range, double fallback) {
    const double value = QSettings().value(QString("export/") + name, fallback).toDouble();
    return namedField(name, range, value >= range.min && value <= range.max ? value : fallback);
}

}  // namespace

ExportDialog::ExportDialog(Document& document, Track& track, QWidget* parent)
    : QDialog(parent),
      document_(document),
      track_(track),
      job_(new Job(this)),
      from_(namedField("exportFrom", secondsRange)),
      to_(namedField("exportTo", secondsRange)),
      format_(namedChoice("exportFormat", {})),
      about_(makeLabel({}, "dim")),
      rate_(rememberedField("exportRate", {Unit::None, 1, 240, 1}, 60)),
      length_(makeLabel({}, "dim")),
      joints_(rememberedField("joints", {Unit::Count, 1, SkinOptions::mostJoints, 1}, SkinOptions().joints)),
      tolerance_(rememberedField("tolerance", {Unit::Percent, 1e-5, 1, 0}, SkinOptions().tolerance)),
      rigid_(new QCheckBox(tr("Rigid bones only"))),
      outcome_(makeLabel()),
      start_(new QPushButton(tr("Export…"))) {
    setObjectName("exportDialog");
    setWindowTitle(tr("Export Motion"));
    outcome_->setObjectName("exportOutcome");
    outcome_->setWordWrap(true);
    outcome_->hide();
    start_->setObjectName("startExport");
    start_->setProperty("role", "primary");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    buttons->addButton(start_, QDialogButtonBox::ActionRole);
    start_->setDefault(true);

    QWidget* fields = makeFields();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(18, 16, 18, 14);
    layout->setSpacing(12);
    layout->setSizeConstraint(QLayout::SetFixedSize);
    for (QWidget* part : QList<QWidget*>{fields, new JobBar(*job_), outcome_, buttons}) layout->addWidget(part);

    connectFields();
    showFormat();
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(start_, &QPushButton::clicked, this, &ExportDialog::chooseFile);
    for (const auto signal : {&Job::started, &Job::ended}) {
        connect(job_, signal, fields, [this, fields] { fields->setEnabled(!job_->running()); });
        connect(job_, signal, this, &ExportDialog::showRange);
    }
    connect(job_, &Job::warned, this, [this](const QString& message) { warnings_ << message; });
    connect(job_, &Job::failed, this, [this](const QString& message) { report(message, theme::danger); });
}

QWidget* ExportDialog::makeFields() {
    for (const FormatText& text : formatTexts) format_->addItem(QString("%1 (%2)").arg(tr(text.title), text.extension));
    format_->setCurrentIndex(std::clamp(QSettings().value("export/format").toInt(), 0, format_->count() - 1));
    about_->setWordWrap(true);
    about_->setAlignment(Qt::AlignTop);
    about_->setFixedHeight(about_->fontMetrics().lineSpacing() * 5 / 2);
    length_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    joints_->setToolTip(tr("The most for each body. Only as many are used as the tolerance needs."));
    tolerance_->setToolTip(tr("How far any vertex may be from the simulation, as a share of the body's size."));
    rigid_->setObjectName("rigidBones");
    rigid_->setToolTip(tr("For engines that cannot scale a joint. It takes more joints."));
    rigid_->setChecked(QSettings().value("export/rigidBones").toBool());

    auto* fields = new QWidget;
    fields->setFixedWidth(400);
    form_ = new QFormLayout(fields);
    form_->setContentsMargins(0, 0, 0, 0);
    form_->setHorizontalSpacing(14);
    form_->addRow(makeLabel(tr("Format"), "dim"), format_);
    form_->addRow(makeLabel(), about_);
    form_->addRow(makeLabel(tr("Range"), "dim"), pairOf(from_, tr("to"), to_));
    rateRow_ = pairOf(rate_, tr("/s"), length_);
    form_->addRow(makeLabel(tr("Frame rate"), "dim"), rateRow_);
    form_->addRow(makeLabel(tr("Joint budget"), "dim"), joints_);
    form_->addRow(makeLabel(tr("Tolerance"), "dim"), tolerance_);
    form_->addRow(makeLabel(), rigid_);
    return fields;
}

void ExportDialog::connectFields() {
    connect(format_, &QComboBox::activated, this, &ExportDialog::showFormat);
    connect(from_, &NumberField::edited, &track_, &Track::setRangeStart);
    connect(to_, &NumberField::edited, &track_, &Track::setRangeEnd);
    for (const NumberField* field : {from_, to_, rate_}) {
        connect(field, &NumberField::finished, this, &ExportDialog::showRange);
    }
    connect(&track_, &Track::rangeChanged, this, &ExportDialog::showRange);
    connect(&document_, &Document::statusChanged, this, &ExportDialog::showRange);
}

void ExportDialog::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    start_->setFocus();
    showRange();
}

void ExportDialog::showFormat() {
    const auto format = static_cast<ExportFormat>(format_->currentIndex());
    about_->setText(tr(formatTexts[format_->currentIndex()].about));
    form_->setRowVisible(rateRow_, format != ExportFormat::Csv);
    for (QWidget* field : QList<QWidget*>{joints_, tolerance_, rigid_}) {
        form_->setRowVisible(field, format == ExportFormat::Glb || format == ExportFormat::Gltf);
    }
}

void ExportDialog::showRange() {
    const double seconds = track_.rangeEnd() - track_.rangeStart();
    start_->setEnabled(seconds > 0 && !job_->running());
    if (job_->running()) return;
    from_->setValue(track_.rangeStart());
    to_->setValue(track_.rangeEnd());
    length_->setText(tr("%L1 frames").arg(static_cast<int>((seconds + Reel::rounding) * rate_->value()) + 1));
}

void ExportDialog::chooseFile() {
    const FormatText& text = formatTexts[format_->currentIndex()];
    const QString filter = QString("%1 (*%2)").arg(tr(text.title), text.extension);
    auto path = askSavePath(this, windowTitle(), filter, toPath(document_.origin().title + text.extension));
    if (!path) return;
    const QString extension = toText(path->extension()).toLower();
    if ((extension == ".obj" || extension == ".vtu") && !isSequence(*path)) {
        path->replace_filename(path->stem().string() + "_####" + path->extension().string());
    }
    exportTo(*path);
}

void ExportDialog::exportTo(const std::filesystem::path& path) {
    QSettings remembered;
    for (const NumberField* field : {rate_, joints_, tolerance_}) {
        remembered.setValue("export/" + field->objectName(), field->value());
    }
    remembered.setValue("export/format", format_->currentIndex());
    remembered.setValue("export/rigidBones", rigid_->isChecked());

    outcome_->hide();
    warnings_.clear();
    const ExportSettings settings{rate_->value(),
                                  {static_cast<int>(joints_->value()), rigid_->isChecked(), tolerance_->value()}};
    const auto playback = std::make_shared<Playback>(document_.simulator().playback());
    const auto outcome = std::make_shared<ExportOutcome>();
    job_->start(
        [=, from = track_.rangeStart(), to = track_.rangeEnd()](const Progress& progress) {
            const Reel reel = reelOf(*playback, from, to, partOf(progress, 0, 0.1));
            *outcome = exportReel(reel, path, settings, partOf(progress, 0.1, 1));
        },
        [this, outcome] {
            warnings_.removeDuplicates();
            const QStringList lines =
                QStringList{tr("Wrote %1").arg(QString::fromStdString(outcome->summary()))} + warnings_;
            report(lines.mid(0, 5).join("\n\n"), warnings_.isEmpty() ? theme::success : theme::warning);
        });
}

void ExportDialog::report(const QString& text, const QColor& colour) {
    outcome_->setText(text);
    outcome_->setStyleSheet("color: " + colour.name());
    outcome_->show();
    // The user may have closed the dialog and gone on working.
    show();
}

}  // namespace supple
