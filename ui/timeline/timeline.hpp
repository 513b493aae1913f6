#pragma once

#include <QWidget>
#include <functional>

class QLabel;

namespace supple {

class Document;
class RenderDialog;
class Track;
struct Shot;

/// A strip for the foot of the window: the transport, and the take to scrub, replay and render.
class Timeline : public QWidget {
public:
    /// `currentShot` gives the viewport's camera and view, for rendering.
    Timeline(Document& document, std::function<Shot()> currentShot, QWidget* parent = nullptr);

    /// For a menu, which makes their shortcuts work: Play (Space), Step (.), Step Back (,), Reset (Home), Replay,
    /// Resume, and the start (I) and end (O) of the range.
    [[nodiscard]] QList<QAction*> transportActions() const { return transport_; }
    /// Opens the dialog that renders the range to a video.
    [[nodiscard]] QAction* renderAction() const { return render_; }

private:
    void makeActions();
    void layOut();
    void showStatus();
    void showMarks();
    void replay();
    void openRenderDialog();

    Document& document_;
    std::function<Shot()> currentShot_;
    Track* track_;
    QLabel* clock_;
    RenderDialog* dialog_ = nullptr;
    QList<QAction*> transport_;
    QAction* play_ = nullptr;
    QAction* resume_ = nullptr;
    QAction* render_ = nullptr;
};

}  // namespace supple
