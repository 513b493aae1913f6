#pragma once

#include <QDateTime>
#include <QObject>
#include <QTimer>
#include <filesystem>
#include <memory>
#include <vector>

#include "ui/document/document.hpp"
#include "ui/document/job.hpp"

class QLockFile;

namespace supple {

/// A folder for one window's unsaved work, locked for as long as this lives. A crash leaves the folder and frees the
/// lock, which is how another window tells lost work from work in progress.
class RecoverySlot {
public:
    /// A new one, which touches the disk only once it is written.
    RecoverySlot();
    explicit RecoverySlot(std::filesystem::path folder);
    ~RecoverySlot();

    /// The work that crashes left, the latest first.
    static std::vector<std::shared_ptr<RecoverySlot>> abandoned();

    /// Throws OutputError.
    void write(const Scene& scene, const Origin& origin);
    void erase();

    [[nodiscard]] std::filesystem::path sceneFile() const { return folder_ / "scene.json"; }
    [[nodiscard]] Origin origin() const;
    [[nodiscard]] QDateTime time() const;

private:
    std::filesystem::path folder_;
    std::unique_ptr<QLockFile> lock_;
};

/// Keeps a copy of a document's unsaved work, a few seconds behind it, and removes the copy on an orderly exit.
class Autosave : public QObject {
public:
    Autosave(Document& document, QObject* parent);
    ~Autosave() override;

    /// Opens the slot's work. The slot stays on the disk if that fails, and otherwise becomes this document's.
    void recover(std::shared_ptr<RecoverySlot> slot);

private:
    void update();

    Document& document_;
    std::shared_ptr<RecoverySlot> slot_;
    std::shared_ptr<RecoverySlot> recovering_;
    bool warned_ = false;
    QTimer timer_;
    std::unique_ptr<Job> job_;
};

}  // namespace supple
