#include "ui/panels/scan/reshaper.hpp"

#include "core/io/volume/volume_body.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/scan/tissue_field.hpp"
#include "ui/document/document.hpp"

namespace supple {
namespace {

MeshShape reshaped(BodySpec& body, std::span<const Reshaper::Change> changes, const Progress& progress) {
    const MeshShape& shape = *editedVolume(body);
    Tissues tissues = *shape.tissues;
    for (const Reshaper::Change& change : changes) change(tissues);
    return body.design.stiffnessMap ? stiffnessMapOf(shape, tissues) : withTissues(shape, tissues, progress);
}

}  // namespace

MeshShape* editedVolume(BodySpec& body) {
    const std::vector<const MeshShape*> volumes = volumesOf(body.design);
    return volumes.empty() ? nullptr : const_cast<MeshShape*>(volumes.back());
}

Reshaper::Reshaper(Document& document, std::function<void()> refresh, QObject* parent)
    : QObject(parent), document_(document), refresh_(std::move(refresh)) {
    pause_.setSingleShot(true);
    pause_.setInterval(300);
    connect(&pause_, &QTimer::timeout, this, &Reshaper::start);
    connect(&job_, &Job::failed, this, [this](const QString& cause) {
        emit document_.failed(QObject::tr("The tissues stay as they were: %1.").arg(cause));
    });
    connect(&job_, &Job::ended, this, [this] {
        changes_.erase(changes_.begin(), changes_.begin() + std::exchange(started_, 0));
        if (!changes_.empty()) pause_.start();
        refresh_();
    });
}

bool Reshaper::isTarget(BodySpec& body) const {
    return body.name == body_ && editedVolume(body) != nullptr && editedVolume(body)->volume == volume_.lock();
}

BodySpec* Reshaper::targetIn(Scene& scene) const {
    const int index = scene.find(body_);
    return index >= 0 && isTarget(scene.bodies[index]) ? &scene.bodies[index] : nullptr;
}

Tissues Reshaper::tissuesOf(BodySpec& body) const {
    Tissues tissues = *editedVolume(body)->tissues;
    for (int index = 0; index < count(changes_) && isTarget(body); ++index) changes_[index](tissues);
    return tissues;
}

void Reshaper::request(BodySpec& body, Change change) {
    if (!isTarget(body)) {
        changes_.clear();
        started_ = 0;
        body_ = body.name;
        volume_ = editedVolume(body)->volume;
    }
    changes_.push_back(std::move(change));
    pause_.start();
    QMetaObject::invokeMethod(this, refresh_, Qt::QueuedConnection);
}

void Reshaper::start() {
    if (job_.running()) return;
    Scene present = *document_.scene();
    const BodySpec* target = targetIn(present);
    if (target == nullptr) changes_.clear();
    if (changes_.empty()) return;
    started_ = count(changes_);
    // The edit starts afresh from the scene as it is by then, and finds the surface that this keeps alive.
    const auto found = std::make_shared<MeshShape>();
    const auto edit = [this](Scene& scene) {
        BodySpec* body = targetIn(scene);
        if (body != nullptr) *editedVolume(*body) = reshaped(*body, std::span(changes_).first(started_), {});
    };
    job_.start([found, body = *target,
                changes = changes_](const Progress& progress) mutable { *found = reshaped(body, changes, progress); },
               [this, found, edit] { document_.edit(QObject::tr("Change Tissues"), edit); });
}

}  // namespace supple
