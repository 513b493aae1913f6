#pragma once

#include <QObject>
#include <filesystem>
#include <memory>

class QTimer;

namespace supple {

class BackgroundFilm;
class Document;
class Messages;
class ProgressCard;
class Viewport;
struct Snapshot;

/// Films what the viewport shows while the user works. The film is drawn from every step on another thread, so it
/// misses none however slowly the window draws.
class VideoRecorder : public QObject {
    Q_OBJECT
public:
    VideoRecorder(Document& document, Viewport& viewport, Messages& messages);
    ~VideoRecorder() override;

    /// Asks for a file and starts, or stops.
    [[nodiscard]] QAction* action() const { return action_; }

    /// Starts the simulation too. A failure is shown to the user.
    void start(const std::filesystem::path& path);
    /// The file is complete once `ended` follows.
    void stop();
    /// From the start until the file is complete.
    [[nodiscard]] bool busy() const { return film_ != nullptr; }

signals:
    void ended(bool saved);

private:
    void askAndStart();
    void take(const std::shared_ptr<const Snapshot>& snapshot);
    void poll();
    void end(bool saved);
    void showState();

    Document& document_;
    Viewport& viewport_;
    Messages& messages_;
    QAction* action_;
    ProgressCard* finishing_;
    QTimer* timer_;

    std::unique_ptr<BackgroundFilm> film_;
    std::filesystem::path path_;
    bool recording_ = false;
    std::shared_ptr<const Snapshot> latest_;
    double seconds_ = 0;  ///< Of simulation filmed so far.
    int backlog_ = 0;     ///< Snapshots that were waiting at the stop.
};

}  // namespace supple
