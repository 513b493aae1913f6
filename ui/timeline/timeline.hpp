#pragma once

#include <QWidget>
#include <functional>

class QLabel;

namespace supple {

class Document;
class ExportDialog;
class KeyLane;
class RenderDialog;
class Track;
struct ActionText;
struct Shot;

/// A strip for the foot of the window: the transport, and the take to scrub, replay and render.
class Timeline : public QWidget {
public:
    /// `currentShot` gives the viewport's camera and view, for rendering.
    Timeline(Document& document, std::function<Shot()> currentShot, QWidget* parent = nullptr);

    /// For a menu. Their object names are play, step, stepBack, toStart, toEnd, reset, replay, resume, rangeStart and
    /// rangeEnd.
    [[nodiscard]] QList<QAction*> transportActions() const { return transport_; }
    /// Opens the dialog that renders the range to a video.
    [[nodiscard]] QAction* renderAction() const { return render_; }
    /// Opens the dialog that exports the range.
    [[nodiscard]] QAction* exportAction() const { return export_; }

private:
    QAction* add(const ActionText& text, std::function<void()> act);
    void addSeparator();
    void makeActions();
    [[nodiscard]] QLayout* makeControls();
    void showStatus();
    void showMarks();
    void openDialog(QWidget& dialog);

    Document& document_;
    std::function<Shot()> currentShot_;
    Track* track_;
    KeyLane* keys_;
    QLabel* clock_;
    RenderDialog* dialog_ = nullptr;
    ExportDialog* exportDialog_ = nullptr;
    QList<QAction*> transport_;
    QAction* play_ = nullptr;
    QAction* replay_ = nullptr;
    QAction* resume_ = nullptr;
    QAction* previous_ = nullptr;
    QAction* render_ = nullptr;
    QAction* export_ = nullptr;
    bool playing_ = false;
    int markedTake_ = -1;
    int markedEvents_ = 0;
};

}  // namespace supple
