#pragma once

#include <QWidget>

class QButtonGroup;
class QScrollArea;

namespace supple {

class Document;
class FileActions;

/// A row of samples to click. It puts itself away when the user opens a file of their own.
class Gallery : public QWidget {
public:
    Gallery(Document& document, FileActions& files);

    /// Checked while the gallery is shown.
    [[nodiscard]] QAction* action() const { return action_; }
    /// Shows the gallery and opens its first sample.
    void start();

protected:
    void wheelEvent(QWheelEvent* event) override;

private:
    [[nodiscard]] QLayout* makeHeading(FileActions& files);
    [[nodiscard]] QWidget* makeTiles(Document& document, FileActions& files);

    QAction* action_;
    QButtonGroup* tiles_;
    QScrollArea* scroller_;
};

}  // namespace supple
