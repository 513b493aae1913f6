#include "ui/window/exporter.hpp"

#include <QAction>

#include "core/export/export.hpp"
#include "core/export/reel.hpp"
#include "render/film/image_file.hpp"
#include "render/offscreen.hpp"
#include "ui/document/dialogs.hpp"
#include "ui/document/document.hpp"
#include "ui/document/job.hpp"
#include "ui/document/paths.hpp"
#include "ui/theme/actions.hpp"
#include "ui/viewport/viewport.hpp"
#include "ui/window/messages.hpp"

namespace supple {

Exporter::Exporter(Document& document, Viewport& viewport, Messages& messages)
    : QObject(&viewport),
      document_(document),
      viewport_(viewport),
      messages_(messages),
      picture_(makeAction(this, {"savePicture", "Save &Picture…", "picture", Qt::Key_F12})),
      pose_(makeAction(this, {"exportPose", "&Export Pose…", "export", Qt::CTRL | Qt::Key_E,
                              "Write the bodies, as they are bent now, to an OBJ, GLB or VTU file."})) {
    connect(picture_, &QAction::triggered, this, &Exporter::savePicture);
    connect(pose_, &QAction::triggered, this, &Exporter::exportPose);
    connect(&document, &Document::sceneChanged, this,
            [this] { pose_->setEnabled(!document_.scene()->bodies.empty()); });
    pose_->setEnabled(false);
}

// Both take the instant before they ask for a name, because the simulation runs on behind the dialog.

void Exporter::savePicture() {
    const std::shared_ptr<const Snapshot> snapshot = viewport_.shown();
    const Shot shot = viewport_.shot(*snapshot);
    const double ratio = viewport_.devicePixelRatioF();
    const QSize pixels = viewport_.size() * ratio;
    const auto path = askSavePath(viewport_.window(), "Save a Picture", "PNG image (*.png);;JPEG image (*.jpg *.jpeg)",
                                  toPath(document_.origin().title + ".png"));
    if (!path) return;
    write(*path, [=, file = *path](const Progress& /*progress*/) {
        saveImage(Offscreen().picture(*snapshot, shot.camera, shot.options, pixels.width(), pixels.height(), ratio),
                  file);
    });
}

void Exporter::exportPose() {
    const std::shared_ptr<const Snapshot> snapshot = document_.snapshot();
    const auto path = askSavePath(viewport_.window(), "Export the Pose",
                                  "Wavefront mesh (*.obj);;Posed skin (*.glb);;Strain and stress for ParaView (*.vtu)",
                                  toPath(document_.origin().title + " pose.obj"));
    if (!path) return;
    write(*path, [snapshot, file = *path](const Progress& progress) {
        Reel reel;
        reel.add(*snapshot);
        exportReel(reel, file, {}, progress);
    });
}

void Exporter::write(const std::filesystem::path& path, const std::function<void(const Progress&)>& work) {
    auto* job = new Job(this);
    connect(job, &Job::failed, this, [this](const QString& text) { messages_.tell(Banner::Kind::Error, text); });
    connect(job, &Job::warned, &document_, &Document::warned);
    connect(job, &Job::ended, job, &QObject::deleteLater);
    job->start(work, [this, path] { messages_.tell(Banner::Kind::Done, "Saved " + toText(path)); });
}

}  // namespace supple
