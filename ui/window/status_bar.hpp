#pragma once

#include <QElapsedTimer>
#include <QStatusBar>

class QLabel;
class QProgressBar;

namespace supple {

class Document;
class Viewport;

/// The current tool's hint, any rebuild under way, and the unknowns, step time and frame rate.
class StatusBar : public QStatusBar {
public:
    StatusBar(Document& document, const Viewport& viewport);

    void showHint(const QString& hint);

private:
    QLabel* addFigure(const QString& name, const QString& widest, const QString& tip);
    void showBuilding();
    void showFigures();

    Document& document_;
    const Viewport& viewport_;
    QLabel* hint_;
    QWidget* building_;
    QProgressBar* progress_;
    QLabel* pace_ = nullptr;
    QLabel* unknowns_ = nullptr;
    QLabel* stepTime_ = nullptr;
    QLabel* frameRate_ = nullptr;
    QElapsedTimer sinceCount_;
    int picturesCounted_ = 0;
};

}  // namespace supple
