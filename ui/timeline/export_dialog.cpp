#include "ui/timeline/export_dialog.hpp"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QSettings>

#include "core/export/export.hpp"
#include "core/export/reel.hpp"
#include "core/export/sequence.hpp"
#include "core/export/stages.hpp"
#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/document/paths.hpp"
#include "ui/theme/actions.hpp"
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

}  // namespace

ExportDialog::ExportDialog(Document& document, Track& track, QWidget* parent)
    : RangeDialog(document, track, "export", tr("Export…"), parent),
      format_(makeChoice("exportFormat", {})),
      about_(makeLabel({}, "dim")),
      joints_(makeNumber("joints", {Unit::Count, 1, SkinOptions::mostJoints, 1}, SkinOptions().joints)),
      tolerance_(makeNumber("tolerance", {Unit::Percent, 1e-5, 1, 0}, SkinOptions().tolerance)),
      rigid_(new QCheckBox(tr("Rigid bones only"))) {
    setWindowTitle(tr("Export Motion"));
    for (const FormatText& text : formatTexts) format_->addItem(QString("%1 (%2)").arg(tr(text.title), text.extension));
    format_->setCurrentIndex(std::clamp(QSettings().value("export/format").toInt(), 0, format_->count() - 1));
    about_->setWordWrap(true);
    about_->setAlignment(Qt::AlignTop);
    about_->setFixedHeight(about_->fontMetrics().lineSpacing() * 5 / 2);
    joints_->setToolTip(tr("The most for each body. Only as many are used as the tolerance needs."));
    tolerance_->setToolTip(tr("How far any vertex may be from the simulation, as a share of the body's size."));
    rigid_->setObjectName("rigidBones");
    rigid_->setToolTip(tr("For engines that cannot scale a joint. It takes more joints."));
    rigid_->setChecked(QSettings().value("export/rigidBones").toBool());

    addRow(tr("Format"), format_);
    addRow({}, about_);
    addRangeRow();
    rateRow_ = addRateRow("exportRate");
    addRow(tr("Joint budget"), joints_);
    addRow(tr("Tolerance"), tolerance_);
    addRow({}, rigid_);
    connect(format_, &QComboBox::activated, this, &ExportDialog::showFormat);
    showFormat();
}

void ExportDialog::showFormat() {
    const auto format = static_cast<ExportFormat>(format_->currentIndex());
    about_->setText(tr(formatTexts[format_->currentIndex()].about));
    form_->setRowVisible(rateRow_, format != ExportFormat::Csv);
    for (QWidget* field : QList<QWidget*>{joints_, tolerance_, rigid_}) {
        form_->setRowVisible(field, format == ExportFormat::Glb || format == ExportFormat::Gltf);
    }
}

int ExportDialog::framesIn(double seconds) const {
    return static_cast<int>((seconds + Reel::rounding) * rate_->value()) + 1;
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
    QSettings().setValue("export/format", format_->currentIndex());
    QSettings().setValue("export/rigidBones", rigid_->isChecked());

    const ExportSettings settings{rate_->value(),
                                  {static_cast<int>(joints_->value()), rigid_->isChecked(), tolerance_->value()}};
    start([=, from = track_.rangeStart(), to = track_.rangeEnd()](Playback& playback, const Progress& progress) {
        const Reel reel = reelOf(playback, from, to, partOf(progress, 0, 0.1));
        const ExportOutcome outcome = exportReel(reel, *path, settings, partOf(progress, 0.1, 1));
        return tr("Wrote %1").arg(QString::fromStdString(outcome.summary()));
    });
}

}  // namespace supple
