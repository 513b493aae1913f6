#include "ui/document/document.hpp"

#include <QTimer>
#include <deque>
#include <future>
#include <mutex>

#include "core/format/attachments.hpp"
#include "core/format/scene_file.hpp"
#include "core/simulation/frame_edits.hpp"
#include "ui/document/edit_history.hpp"
#include "ui/document/job.hpp"
#include "ui/document/paths.hpp"

namespace supple {
namespace {

constexpr std::chrono::milliseconds pollInterval{33};

/// What a status bar or a timeline would show of it.
auto shown(const SimulatorStatus& s) {
    return std::tie(s.loads, s.playing, s.replaying, s.mode, s.time, s.takeSeconds, s.takes, s.stepMilliseconds, s.pace,
                    s.unknowns, s.loading, s.building, s.stage, s.progress, s.failure, s.idle);
}

/// The same thing in the edited scene, or the world if it is gone.
Selection follow(Selection selection, const Scene& before, const Scene& after) {
    if (selection.kind == Selection::Kind::Body) {
        const int index = after.find(before.bodies[selection.index].name);
        if (index >= 0) return {selection.kind, index};
        const bool renamed = after.bodies.size() == before.bodies.size();
        return renamed ? selection : Selection{};
    }
    if (selection.kind == Selection::Kind::Collider) {
        const auto& colliders = after.environment.colliders;
        if (colliders.size() == before.environment.colliders.size()) return selection;
        const auto found = std::ranges::find(colliders, before.environment.colliders[selection.index]);
        if (found != colliders.end()) return {selection.kind, static_cast<int>(found - colliders.begin())};
    }
    return {};
}

/// Asks `finder` on the thread of `owner`, and waits for the answer or for the load to be cancelled.
std::optional<std::filesystem::path> askFinder(QObject* owner, const Relocate& finder,
                                               const std::filesystem::path& missing, const Progress& progress) {
    if (!finder) return std::nullopt;
    const auto answer = std::make_shared<std::promise<std::optional<std::filesystem::path>>>();
    auto future = answer->get_future();
    QMetaObject::invokeMethod(owner, [=] { answer->set_value(finder(missing)); });
    while (future.wait_for(pollInterval) != std::future_status::ready) progress.check();
    return future.get();
}

}  // namespace

struct Document::Parts {
    struct Save {
        std::shared_ptr<const Scene> scene;
        std::filesystem::path path;
        bool withAssets = false;
        int load = 0;  ///< Which of the document's scenes it is.
    };

    Parts(Document& document, SimulatorOptions options)
        : history([&document](const EditHistory::Change& change) { document.edit({}, change); }),
          simulator(std::move(options)) {}

    std::shared_ptr<const Scene> scene;
    SimulatorStatus status;
    Origin origin;
    Selection selection;
    std::shared_ptr<const NodeField> field;
    std::shared_ptr<const Sketch> guides;
    Relocate finder;
    bool autoPlay = true;
    bool takeChanged = false;
    std::shared_ptr<const Scene> previousTake;
    int keptTake = -1;  ///< Which of the simulator's takes that is.
    EditHistory history;

    std::mutex mutex;
    Origin lastRead;  ///< These two are written by the loading thread, under the mutex.
    std::shared_ptr<const Scene> lastSwappedOut;
    std::deque<Save> saves;
    Job saver;
    Simulator simulator;  ///< Last, so that its threads end before what they use.
};

Document::Document(QObject* parent) : QObject(parent) {
    const auto publish = [this](const std::shared_ptr<const Snapshot>& snapshot) {
        QMetaObject::invokeMethod(this, [this, snapshot] { emit snapshotPublished(snapshot); }, Qt::QueuedConnection);
    };
    parts_ = std::make_unique<Parts>(*this, SimulatorOptions{.onSnapshot = publish});
    parts_->status = parts_->simulator.status();
    parts_->scene = status().opened;
    parts_->origin.title = tr("Untitled");

    connect(&undoStack(), &QUndoStack::cleanChanged, this, &Document::titleChanged);
    connect(&parts_->saver, &Job::failed, this, [this](const QString& message) {
        if (parts_->saves.front().load == status().loads) parts_->origin.unsaved = true;
        parts_->saves.pop_front();
        emit titleChanged();
        emit saveFinished(false);
        emit failed(tr("Not saved: %1").arg(message));
    });
    connect(&parts_->saver, &Job::ended, this, &Document::writeNext);

    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, &Document::poll);
    timer->start(pollInterval);
}

Document::~Document() {
    undoStack().disconnect();
}

std::shared_ptr<const Scene> Document::scene() const {
    return parts_->scene;
}

std::shared_ptr<const Scene> Document::sceneWithTake() const {
    return std::make_shared<const Scene>(parts_->simulator.withTake(*scene()));
}

std::shared_ptr<const Snapshot> Document::snapshot() const {
    return parts_->simulator.snapshot();
}

const SimulatorStatus& Document::status() const {
    return parts_->status;
}

Simulator& Document::simulator() {
    return parts_->simulator;
}

void Document::open(const std::filesystem::path& path) {
    const std::filesystem::path file = isSceneFile(path) ? std::filesystem::absolute(path) : std::filesystem::path();
    open(path, {.file = file, .title = toText(path.stem())});
}

void Document::open(const std::filesystem::path& path, Origin origin) {
    origin.source = path;
    load([this, origin, finder = parts_->finder](const Progress& progress, Origin& result) {
        result = origin;
        return openScene(origin.source, progress, [&](const std::filesystem::path& missing) {
            // The file still names the old place.
            result.unsaved = true;
            return askFinder(this, finder, missing, progress);
        });
    });
}

void Document::open(Scene scene, const QString& title) {
    load([scene = std::move(scene), title](const Progress& /*progress*/, Origin& result) {
        result.title = title;
        return scene;
    });
}

void Document::load(std::function<Scene(const Progress&, Origin&)> read, std::shared_ptr<const Scene> swappedOut) {
    poll();
    parts_->simulator.load(
        [parts = parts_.get(), read = std::move(read), swappedOut = std::move(swappedOut)](const Progress& progress) {
            Origin origin;
            Scene scene = read(progress, origin);
            const std::scoped_lock lock(parts->mutex);
            progress.check();
            parts->lastRead = std::move(origin);
            parts->lastSwappedOut = swappedOut;
            return scene;
        });
    parts_->status.loading = true;
    parts_->status.idle = false;
    emit statusChanged();
}

void Document::cancel() {
    parts_->simulator.cancel();
}

void Document::setAutoPlay(bool play) {
    parts_->autoPlay = play;
}

void Document::setMeshFinder(Relocate finder) {
    parts_->finder = std::move(finder);
}

void Document::save(const std::filesystem::path& path, bool withAssets) {
    auto scene = sceneWithTake();
    if (parts_->simulator.status().loads != status().loads) {
        emit saveFinished(false);
        emit failed(tr("Not saved: another scene has just been opened."));
        return;
    }
    parts_->saves.push_back({std::move(scene), std::filesystem::absolute(path), withAssets, status().loads});
    parts_->takeChanged = parts_->origin.unsaved = false;
    undoStack().setClean();
    emit titleChanged();
    writeNext();
}

void Document::writeNext() {
    if (parts_->saves.empty()) return;
    const Parts::Save save = parts_->saves.front();
    const auto written = [this, save] {
        parts_->saves.pop_front();
        if (save.load == status().loads) {
            parts_->origin.file = save.path;
            parts_->origin.withAssets = save.withAssets;
            parts_->origin.title = toText(save.path.stem());
        }
        emit titleChanged();
        emit saveFinished(true);
    };
    const auto write = [save](const Progress& progress) {
        save.withAssets ? saveWithAssets(*save.scene, save.path, progress) : saveScene(*save.scene, save.path);
    };
    parts_->saver.start(write, written);
}

bool Document::saving() const {
    return !parts_->saves.empty();
}

const Origin& Document::origin() const {
    return parts_->origin;
}

bool Document::modified() const {
    return origin().unsaved || !parts_->history.stack().isClean() || (parts_->takeChanged && !origin().file.empty());
}

void Document::submit(const Command& command) {
    if (!std::holds_alternative<Drag>(command) && !std::holds_alternative<Release>(command)) keepTakeBeforeCut();
    parts_->simulator.submit(command);
    if (!std::exchange(parts_->takeChanged, true)) emit titleChanged();
    emit changed();
}

bool Document::edit(const QString& label, const std::function<void(Scene&)>& change, Gesture gesture) {
    return apply(label, change, gesture, std::nullopt);
}

bool Document::editFrames(const QString& label, const Command& command) {
    return edit(label, [&](Scene& scene) { supple::editFrames(scene, command, *snapshot()); });
}

void Document::pushCollider(const QString& label, int collider, const Placement& placement) {
    const auto move = [&](Scene& scene) { scene.environment.colliders.at(collider).placement = placement; };
    apply(label, move, Gesture::Part, collider);
}

bool Document::apply(const QString& label, const std::function<void(Scene&)>& change, Gesture gesture,
                     std::optional<int> pushed) {
    const std::shared_ptr<const Scene> before = scene();
    Scene edited = *before;
    try {
        if (status().loading || parts_->simulator.status().loads != status().loads)
            throw InputError("The scene cannot be edited while another is being opened.");
        change(edited);
    } catch (const InputError& error) {
        // Makes the panels show the value that still holds.
        emit sceneChanged();
        emit failed(QString::fromUtf8(error.what()));
        return false;
    }
    edited.makeNamesUnique();
    fillExpectations(edited);
    if (edited != *before) {
        keepTakeBeforeCut();
        parts_->scene = std::make_shared<const Scene>(std::move(edited));
        parts_->simulator.follow(scene(), pushed);
    }
    if (!label.isEmpty()) parts_->history.record(label, before, *scene(), gesture == Gesture::Part);
    const Selection selected = std::exchange(parts_->selection, follow(selection(), *before, *scene()));
    emit sceneChanged();
    if (selection() != selected) emit selectionChanged();
    emit changed();
    return true;
}

bool Document::keepTake() {
    const SimulatorStatus now = parts_->simulator.status();
    if (now.takeSeconds == 0 || std::exchange(parts_->keptTake, now.takes) == now.takes) return false;
    parts_->previousTake = sceneWithTake();
    return true;
}

void Document::keepTakeBeforeCut() {
    if (parts_->simulator.status().replaying && keepTake()) {
        emit warned(tr("Recording goes on from here. Simulation ▸ Previous Take brings back the take as it was."));
    }
}

void Document::reset() {
    keepTake();
    parts_->simulator.reset();
}

void Document::resume() {
    if (parts_->simulator.status().replaying) keepTake();
    parts_->simulator.resume();
}

bool Document::hasPreviousTake() const {
    return parts_->previousTake != nullptr;
}

void Document::swapTakes() {
    if (!hasPreviousTake()) return;
    const auto read = [scene = parts_->previousTake, origin = origin()](const Progress& /*progress*/, Origin& result) {
        result = origin;
        result.unsaved = true;
        return *scene;
    };
    load(read, sceneWithTake());
}

void Document::endGesture() {
    parts_->history.close();
}

QUndoStack& Document::undoStack() {
    return parts_->history.stack();
}

Selection Document::selection() const {
    return parts_->selection;
}

void Document::select(Selection selection) {
    const int choices = selection.kind == Selection::Kind::Body       ? count(scene()->bodies)
                        : selection.kind == Selection::Kind::Collider ? count(scene()->environment.colliders)
                                                                      : 0;
    if (selection.index < 0 || selection.index >= choices) selection = {};
    if (selection == parts_->selection) return;
    emit selectionChanging();
    parts_->selection = selection;
    emit selectionChanged();
}

const BodySpec* Document::selectedBody() const {
    return selection().kind == Selection::Kind::Body ? &parts_->scene->bodies[selection().index] : nullptr;
}

const BodySpec* Document::subject() const {
    return selectedBody() != nullptr || parts_->scene->bodies.empty() ? selectedBody() : parts_->scene->bodies.data();
}

int Document::subjectIn(const Snapshot& snapshot) const {
    return subject() != nullptr && snapshot.scene ? snapshot.scene->find(subject()->name) : -1;
}

std::shared_ptr<const NodeField> Document::field() const {
    return parts_->field;
}

void Document::showField(std::shared_ptr<const NodeField> field) {
    if (field == parts_->field) return;
    parts_->field = std::move(field);
    emit fieldChanged();
}

std::shared_ptr<const Sketch> Document::guides() const {
    return parts_->guides;
}

void Document::showGuides(std::shared_ptr<const Sketch> guides) {
    if (guides == parts_->guides) return;
    parts_->guides = std::move(guides);
    emit guidesChanged();
}

void Document::poll() {
    const SimulatorStatus before = std::exchange(parts_->status, parts_->simulator.status());
    if (status().loads != before.loads) takeOver();
    if (shown(status()) != shown(before)) emit statusChanged();
    for (const Notice& notice : parts_->simulator.takeNotices()) {
        if (notice.kind == Notice::Kind::Warning) {
            emit warned(QString::fromStdString(notice.text));
        } else {
            emit failed(QString::fromStdString(notice.text));
        }
    }
}

void Document::takeOver() {
    {
        const std::scoped_lock lock(parts_->mutex);
        parts_->origin = parts_->lastRead;
        parts_->previousTake = parts_->lastSwappedOut;
    }
    parts_->scene = status().opened;
    parts_->selection = {scene()->bodies.empty() ? Selection::Kind::World : Selection::Kind::Body, 0};
    parts_->takeChanged = false;
    endGesture();
    undoStack().clear();
    showField(nullptr);
    // A saved take waits for the user, who would otherwise cut it short with the first touch.
    if (parts_->autoPlay && !scene()->bodies.empty() && status().takeSeconds == 0) parts_->simulator.play();
    emit opened();
    emit sceneChanged();
    emit selectionChanged();
    emit titleChanged();
}

}  // namespace supple
