#pragma once

#include <QWidget>

#include "ui/document/channels.hpp"

class QComboBox;

namespace supple {

class Document;
class Track;

/// The keys of one channel, under the track and on its scale. Double-click to add one, and drag one to move it. It is
/// hidden while the scene has nothing that is keyed or likely to be.
class KeyLane : public QWidget {
public:
    KeyLane(Document& document, const Track& track);

    /// The choice of channel, with buttons to set and delete a key. The caller gives it a place.
    [[nodiscard]] QWidget* controls() const { return controls_; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;

private:
    void listChannels();
    [[nodiscard]] const Channel* channel() const;
    /// The key near `x` in the widget, or -1.
    [[nodiscard]] int keyNear(double x) const;
    /// On a step, so that the playhead can stand on it.
    [[nodiscard]] double steppedTimeAt(double x) const;
    void choose(int key);
    void setKey(double time);
    void removeChosen();

    Document& document_;
    const Track& track_;
    QWidget* controls_;
    QComboBox* chooser_;
    QAction* remove_;
    std::vector<Channel> channels_;
    int chosen_ = -1;
    std::optional<double> pressedAt_;  ///< Until the mouse has moved far enough to mean a drag.
    bool dragging_ = false;
};

}  // namespace supple
