#pragma once

#include <QObject>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "core/io/mesh_reader.hpp"
#include "core/simulation/simulator.hpp"

class QUndoStack;

namespace supple {

struct NodeField;
struct Sketch;

struct Selection {
    enum class Kind : std::uint8_t { World, Body, Collider };
    Kind kind = Kind::World;
    int index = 0;  ///< In `Document::scene()`, which a snapshot's scene may lag behind.
    bool operator==(const Selection&) const = default;
};

/// Successive edits with the same label that are part of a gesture make one undo step, which `endGesture` closes.
enum class Gesture : std::uint8_t { Whole, Part };

/// Where an open scene belongs.
struct Origin {
    std::filesystem::path file;  ///< What Save writes. Empty for a sample, a bare model or a new scene.
    QString title;
    bool unsaved = false;          ///< Whether the scene differs from that file from the start.
    std::filesystem::path source;  ///< What was read; `Document::open` fills it in.
    bool withAssets = false;       ///< Whether it was last saved with copies of its files, as it then will be again.
};

/// The owner of the edited scene, and its running simulation, for the GUI thread. No function blocks.
class Document : public QObject {
    Q_OBJECT
public:
    explicit Document(QObject* parent = nullptr);
    ~Document() override;

    /// With every edit so far. Never null.
    [[nodiscard]] std::shared_ptr<const Scene> scene() const;
    /// The same with the take, to be saved.
    [[nodiscard]] std::shared_ptr<const Scene> sceneWithTake() const;
    /// The latest. Never null.
    [[nodiscard]] std::shared_ptr<const Snapshot> snapshot() const;
    [[nodiscard]] const SimulatorStatus& status() const;
    /// For transport and for reading the take.
    [[nodiscard]] Simulator& simulator();

    /// Opens a scene or a bare model in the background, asking nothing about unsaved work (see FileActions). The
    /// present scene runs on until `opened`, and stays if the load fails or is cancelled.
    void open(const std::filesystem::path& path);
    void open(const std::filesystem::path& path, Origin origin);
    void open(Scene scene, const QString& title);
    /// Stops a load or, if there is none, the building of models.
    void cancel();
    /// Whether a scene starts to play once it is open, unless it has a take. On by default.
    void setAutoPlay(bool play);
    /// Asked, on the GUI thread, where a missing mesh is now.
    void setMeshFinder(Relocate finder);

    /// Writes the scene and its take as they are now, in the background, and then emits `saveFinished`.
    void save(const std::filesystem::path& path, bool withAssets = false);
    [[nodiscard]] bool saving() const;
    [[nodiscard]] const Origin& origin() const;
    /// Whether closing would lose work. A take counts once the scene has a file, so that a sample can be played with.
    [[nodiscard]] bool modified() const;

    /// The one way to change the scene. `change` gets a copy, and may throw InputError. Unless `label` is empty, it
    /// becomes an undo step of that name. Returns false after emitting `failed`.
    bool edit(const QString& label, const std::function<void(Scene&)>& change, Gesture gesture = Gesture::Whole);
    /// An edit of frames, which needs the running model.
    bool editFrames(const QString& label, const Command& command);
    /// Part of a gesture in which a collider pushes what is in its way.
    void pushCollider(const QString& label, int collider, const Placement& placement);
    /// Sends a command that changes the motion and not the scene.
    void submit(const Command& command);
    void endGesture();
    [[nodiscard]] QUndoStack& undoStack();

    /// These two drop some of the take, as does a command during a replay. What was there becomes the previous take.
    void reset();
    void resume();
    [[nodiscard]] bool hasPreviousTake() const;
    /// Swaps the scene and its take with the previous ones, so that doing it twice comes back. Clears the undo history.
    void swapTakes();

    [[nodiscard]] Selection selection() const;
    void select(Selection selection);
    /// Null if none is selected, and valid until the scene changes.
    [[nodiscard]] const BodySpec* selectedBody() const;
    /// The selected body or else the first; null if there is none.
    [[nodiscard]] const BodySpec* subject() const;
    /// Its index in `snapshot`; -1 if it is not there yet.
    [[nodiscard]] int subjectIn(const Snapshot& snapshot) const;

    /// A quantity that a panel wants shown as View::Field, or null.
    [[nodiscard]] std::shared_ptr<const NodeField> field() const;
    void showField(std::shared_ptr<const NodeField> field);
    /// Lines and dots that a panel wants drawn over the scene, or null.
    [[nodiscard]] std::shared_ptr<const Sketch> guides() const;
    void showGuides(std::shared_ptr<const Sketch> guides);

signals:
    /// Every snapshot of the simulation, in order, so none is missed by a recording.
    void snapshotPublished(const std::shared_ptr<const supple::Snapshot>& snapshot);
    /// Another scene has taken over; `snapshot()` already shows it.
    void opened();
    void sceneChanged();
    /// At most 30 times a second. The status includes the progress of loading and building.
    void statusChanged();
    /// The last chance to apply what was typed to the old selection.
    void selectionChanging();
    void selectionChanged();
    /// There is something new to save.
    void changed();
    /// The origin or `modified()` changed.
    void titleChanged();
    void saveFinished(bool success);
    void fieldChanged();
    void guidesChanged();
    /// Plain text for the user: a load, edit, step or save that failed.
    void failed(const QString& message);
    void warned(const QString& message);

private:
    void load(std::function<Scene(const Progress&, Origin&)> read, std::shared_ptr<const Scene> swappedOut = nullptr);
    bool apply(const QString& label, const std::function<void(Scene&)>& change, Gesture gesture,
               std::optional<int> pushed);
    bool keepTake();
    void keepTakeBeforeCut();
    void poll();
    void takeOver();
    void writeNext();

    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace supple
