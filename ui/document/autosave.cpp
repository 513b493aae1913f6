#include "ui/document/autosave.hpp"

#include <QDir>
#include <QElapsedTimer>
#include <QLockFile>
#include <QStandardPaths>
#include <QUuid>

#include "core/format/scene_file.hpp"
#include "core/io/atomic_file.hpp"
#include "ui/document/paths.hpp"

namespace supple {
namespace {

constexpr int shortestDelayMilliseconds = 2000;
/// A long take is written less often, so that autosave uses about a twentieth of a core.
constexpr int delayPerWriteTime = 20;

std::filesystem::path recoveryFolder() {
    return toPath(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation)) / "recovery";
}

}  // namespace

RecoverySlot::RecoverySlot() : RecoverySlot(recoveryFolder() / toPath(QUuid::createUuid().toString(QUuid::Id128))) {}

RecoverySlot::RecoverySlot(std::filesystem::path folder)
    : folder_(std::move(folder)), lock_(std::make_unique<QLockFile>(toText(folder_) + ".lock")) {
    // A lock is stale when its process is gone, and never by age.
    lock_->setStaleLockTime(0);
}

RecoverySlot::~RecoverySlot() = default;

std::vector<std::shared_ptr<RecoverySlot>> RecoverySlot::abandoned() {
    std::vector<std::shared_ptr<RecoverySlot>> found;
    const QDir root(toText(recoveryFolder()));
    for (const QString& name : root.entryList(QDir::Dirs | QDir::NoDotAndDotDot | QDir::NoSymLinks, QDir::Time)) {
        auto slot = std::make_shared<RecoverySlot>(recoveryFolder() / toPath(name));
        if (!slot->lock_->tryLock()) continue;
        if (QFile::exists(toText(slot->sceneFile()))) {
            found.push_back(std::move(slot));
        } else {
            slot->erase();
        }
    }
    return found;
}

void RecoverySlot::write(const Scene& scene, const Origin& origin) {
    QDir().mkpath(toText(folder_.parent_path()));
    if (!(lock_->isLocked() || lock_->tryLock()) || !QDir().mkpath(toText(folder_))) {
        throw OutputError(folder_.parent_path().string() + ": cannot write to this folder");
    }
    writeFile(folder_ / "origin", origin.file.string() + '\0' + origin.title.toStdString());
    saveScene(scene, sceneFile());
}

void RecoverySlot::erase() {
    if (!lock_->isLocked()) return;
    QDir(toText(folder_)).removeRecursively();
    lock_->unlock();
}

Origin RecoverySlot::origin() const {
    QFile file(toText(folder_ / "origin"));
    const QByteArrayList fields = (file.open(QFile::ReadOnly) ? file.readAll() : QByteArray()).split('\0');
    return {.file = fields.value(0).toStdString(),
            .title = QString::fromUtf8(fields.value(1, "Untitled")),
            .unsaved = true};
}

QDateTime RecoverySlot::time() const {
    return QFileInfo(toText(sceneFile())).lastModified();
}

Autosave::Autosave(Document& document, QObject* parent)
    : QObject(parent), document_(document), slot_(std::make_shared<RecoverySlot>()), job_(std::make_unique<Job>()) {
    timer_.setSingleShot(true);
    timer_.setInterval(shortestDelayMilliseconds);
    connect(&timer_, &QTimer::timeout, this, &Autosave::update);
    connect(&document, &Document::changed, this, [this] {
        if (!timer_.isActive()) timer_.start();
    });
    connect(&document, &Document::saveFinished, this, &Autosave::update);
    connect(&document, &Document::opened, this, [this] {
        const std::shared_ptr<RecoverySlot> recovered = std::move(recovering_);
        if (recovered && document_.origin().source == recovered->sceneFile() && !job_->running()) {
            std::exchange(slot_, recovered)->erase();
        }
        update();
    });
    connect(job_.get(), &Job::failed, this, [this](const QString& message) {
        if (!std::exchange(warned_, true)) emit document_.warned(tr("Autosave is not working: %1").arg(message));
    });
}

Autosave::~Autosave() {
    job_.reset();
    if (std::uncaught_exceptions() == 0) slot_->erase();
}

void Autosave::recover(std::shared_ptr<RecoverySlot> slot) {
    document_.open(slot->sceneFile(), slot->origin());
    recovering_ = std::move(slot);
}

void Autosave::update() {
    if (job_->running() || document_.saving()) {
        timer_.start();
        return;
    }
    if (!document_.modified()) {
        slot_->erase();
        return;
    }
    QElapsedTimer clock;
    clock.start();
    const auto scene = document_.sceneWithTake();
    job_->start([slot = slot_, scene, origin = document_.origin()](const Progress&) { slot->write(*scene, origin); },
                [this, clock] {
                    const auto took = static_cast<int>(clock.elapsed());
                    timer_.setInterval(std::clamp(delayPerWriteTime * took, shortestDelayMilliseconds,
                                                  15 * shortestDelayMilliseconds));
                });
}

}  // namespace supple
