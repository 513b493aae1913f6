#pragma once

#include <QWidget>
#include <cstdint>
#include <optional>

#include "ui/timeline/marks.hpp"

namespace supple {

/// A ruler over the take. Drag on it to scrub, drag the bar below it to choose a range, and turn the wheel to zoom.
class Track : public QWidget {
    Q_OBJECT
public:
    Track();

    void setTime(double time, double takeSeconds);
    [[nodiscard]] const std::vector<Mark>& marks() const { return marks_; }
    void addEvents(const std::vector<Event>& events);
    void clearMarks();

    /// In seconds, within the take. Until an end is chosen, the range ends where the take does.
    [[nodiscard]] double rangeStart() const;
    [[nodiscard]] double rangeEnd() const;
    void setRangeStart(double time);
    void setRangeEnd(double time);
    void clearRange();

    /// Where a time is across the widget.
    [[nodiscard]] double xOf(double time) const;
    [[nodiscard]] double timeAt(double x) const;

signals:
    void scrubbed(double time);
    void rangeChanged();
    /// `xOf` may now give other places.
    void scaleChanged();

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    enum class Grip : std::uint8_t { None, Playhead, Start, End };
    struct Span {
        double from = 0;
        double length = 0;
    };

    [[nodiscard]] Span whole() const;
    [[nodiscard]] Span shown() const { return zoomed_.value_or(whole()); }
    [[nodiscard]] Grip gripAt(const QPointF& point) const;
    [[nodiscard]] QString tipAt(const QPoint& point) const;
    void drawRuler(QPainter& painter) const;
    void drawTake(QPainter& painter) const;
    void drawRange(QPainter& painter) const;

    double time_ = 0;
    double take_ = 0;
    std::vector<Mark> marks_;
    double start_ = 0;
    std::optional<double> end_;
    std::optional<Span> zoomed_;
    Grip held_ = Grip::None;
};

}  // namespace supple
