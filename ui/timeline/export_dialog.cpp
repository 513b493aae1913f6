#include "ui/timeline/export_dialog.hpp"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QListWidget>
#include <QSettings>

#include "core/export/clips.hpp"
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
      rigid_(new QCheckBox(tr("Rigid bones only"))),
      clips_(new QListWidget) {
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
    clips_->setObjectName("exportClips");
    clips_->setSelectionMode(QAbstractItemView::NoSelection);
    clips_->setToolTip(tr("Ticked clips go into one file with one skin, in place of the range. Cycles loop."));
    addRow(tr("Clips"), clips_);
    connect(&document, &Document::sceneChanged, this, &ExportDialog::showFormat);
    connect(&document, &Document::selectionChanged, this, &ExportDialog::showFormat);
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
    QStringList names;
    QStringList listed;
    if (character() >= 0 && (format == ExportFormat::Glb || format == ExportFormat::Gltf)) {
        for (const std::string& name : clipsOf(document_.scene()->bodies[character()]))
            names << QString::fromStdString(name);
    }
    for (int row = 0; row < clips_->count(); ++row) listed << clips_->item(row)->text();
    form_->setRowVisible(clips_, !names.isEmpty());
    if (names == listed) return;
    constexpr int mostRows = 6;
    clips_->clear();
    for (const QString& name : names) (new QListWidgetItem(name, clips_))->setCheckState(Qt::Unchecked);
    clips_->setFixedHeight(std::min(clips_->count(), mostRows) * clips_->sizeHintForRow(0) + 2 * clips_->frameWidth() +
                           8);
}

/// The chosen body if it has clips, or else the first that has a skeleton.
int ExportDialog::character() const {
    const Selection chosen = document_.selection();
    const std::shared_ptr<const Scene> scene = document_.scene();
    const bool isBody = chosen.kind == Selection::Kind::Body && chosen.index < count(scene->bodies);
    return isBody && !clipsOf(scene->bodies[chosen.index]).empty() ? chosen.index : firstCharacter(*scene);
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
    std::vector<std::string> clips;
    for (int row = 0; row < clips_->count(); ++row) {
        if (clips_->item(row)->checkState() == Qt::Checked) clips.push_back(clips_->item(row)->text().toStdString());
    }
    start([=, from = track_.rangeStart(), to = track_.rangeEnd(), scene = document_.scene(), body = character()](
              Playback& playback, const Progress& progress) {
        const double share = clips.empty() ? 0.1 : 0.5;
        const Reel reel = clips.empty() ? reelOf(playback, from, to, partOf(progress, 0, share))
                                        : reelOfClips(*scene, body, clips, partOf(progress, 0, share));
        const ExportOutcome outcome = exportReel(reel, *path, settings, partOf(progress, share, 1));
        return tr("Wrote %1").arg(QString::fromStdString(outcome.summary()));
    });
}

}  // namespace supple
