#include "ui/timeline/track.hpp"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

#include "ui/panels/editors/units.hpp"
#include "ui/panels/ticks.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

// From the top: the ruler's figures, the take's lane, and the range's bar. In pixels.
constexpr double laneTop = 16;
constexpr double laneHeight = 18;
constexpr double barTop = laneTop + laneHeight;
constexpr double barHeight = 12;
constexpr double inset = 8;

constexpr double shortestWhole = 10;  ///< s
constexpr double closestZoom = 0.25;  ///< s

QString rulerText(double time) {
    if (time < 60 || time != std::floor(time)) return QString::number(time, 'g', 6) + " s";
    const auto seconds = static_cast<int>(time);
    return QString("%1:%2").arg(seconds / 60).arg(seconds % 60, 2, 10, QChar(u'0'));
}

}  // namespace

Track::Track() {
    setObjectName("track");
    setAccessibleName(tr("Timeline"));
    setFixedHeight(static_cast<int>(barTop + barHeight));
    setMouseTracking(true);
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.85);
    setFont(small);
}

void Track::setTime(double time, double takeSeconds) {
    // While it is held, the playhead is under the pointer, however far behind the simulation is.
    const bool moved = held_ != Grip::Playhead && std::exchange(time_, time) != time;
    take_ = takeSeconds;
    if (zoomed_ && moved && (time < zoomed_->from || time > zoomed_->from + zoomed_->length)) {
        zoomed_->from = std::max(0.0, time - 0.1 * zoomed_->length);
    }
    if (end_ && *end_ >= take_) end_.reset();
    if (start_ >= take_) start_ = 0;
    update();
    emit scaleChanged();
}

void Track::addEvents(const std::vector<Event>& events) {
    for (const Event& event : events) addToMarks(marks_, event);
    update();
}

void Track::clearMarks() {
    marks_.clear();
    update();
}

double Track::rangeStart() const {
    return start_;
}

double Track::rangeEnd() const {
    return end_.value_or(take_);
}

void Track::setRangeStart(double time) {
    if (time >= take_) return;
    start_ = std::max(time, 0.0);
    if (start_ >= rangeEnd()) end_.reset();
    update();
    emit rangeChanged();
}

void Track::setRangeEnd(double time) {
    if (time <= 0) return;
    end_ = time < take_ ? std::optional(time) : std::nullopt;
    if (start_ >= rangeEnd()) start_ = 0;
    update();
    emit rangeChanged();
}

void Track::clearRange() {
    setRangeStart(0);
    setRangeEnd(take_);
}

Track::Span Track::whole() const {
    return {0, std::max(shortestWhole, 1.04 * take_)};
}

double Track::xOf(double time) const {
    return inset + (width() - 2 * inset) * (time - shown().from) / shown().length;
}

double Track::timeAt(double x) const {
    return shown().from + shown().length * (x - inset) / (width() - 2 * inset);
}

Track::Grip Track::gripAt(const QPointF& point) const {
    if (point.y() < barTop) return Grip::Playhead;
    return timeAt(point.x()) < (rangeStart() + rangeEnd()) / 2 ? Grip::Start : Grip::End;
}

QString Track::tipAt(const QPoint& point) const {
    if (point.y() >= barTop)
        return tr("The range to replay and render. Drag its ends; double-click for the whole take.");
    QStringList lines;
    for (const Mark& mark : marks_) {
        if (point.x() < xOf(mark.from) - 5 || point.x() > xOf(mark.to) + 5 || lines.size() == 8) continue;
        lines << tr("%1 at %2 s").arg(mark.text).arg(mark.from, 0, 'f', 2);
    }
    return lines.isEmpty() ? tr("Drag to scrub through the take. The wheel zooms.") : lines.join(u'\n');
}

bool Track::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip) return QWidget::event(event);
    const auto& help = dynamic_cast<const QHelpEvent&>(*event);
    QToolTip::showText(help.globalPos(), tipAt(help.pos()), this);
    return true;
}

void Track::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    drawRuler(painter);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    drawTake(painter);
    drawRange(painter);

    const double x = xOf(time_);
    painter.setBrush(theme::accent);
    painter.drawRect(QRectF(x - 1, laneTop - 4, 2, laneHeight + 4));
    const std::array head{QPointF(x - 5, laneTop - 9), QPointF(x + 5, laneTop - 9), QPointF(x + 5, laneTop - 5),
                          QPointF(x, laneTop), QPointF(x - 5, laneTop - 5)};
    painter.drawPolygon(head.data(), head.size());
}

void Track::drawRuler(QPainter& painter) const {
    const auto [from, length] = shown();
    for (const double time : roundTicks(from, from + length, width() / 64.0)) {
        const double x = xOf(time);
        painter.setPen(theme::disabled);
        painter.drawLine(QLineF(x, laneTop - 5, x, laneTop));
        painter.setPen(theme::dim);
        if (x + 36 < width()) painter.drawText(QPointF(x + 7, laneTop - 4), rulerText(time));
    }
}

void Track::drawTake(QPainter& painter) const {
    const auto band = [this](double from, double to, double margin) {
        return QRectF(QPointF(std::max(xOf(from), -inset), laneTop + margin),
                      QPointF(std::min(xOf(to), width() + inset), barTop - margin));
    };
    painter.setBrush(theme::sunken);
    painter.drawRoundedRect(QRectF(inset, laneTop, width() - 2 * inset, laneHeight), 3, 3);
    painter.setBrush(theme::raised);
    painter.drawRoundedRect(band(0, take_, 0), 3, 3);
    painter.setBrush(theme::selected);
    painter.drawRoundedRect(band(0, time_, 0), 3, 3);

    for (const Mark& mark : marks_) {
        const double x = xOf(mark.from);
        if (x > width() || xOf(mark.to) < 0) continue;
        painter.setBrush(mark.drag ? theme::success : theme::warning);
        if (mark.drag) {
            painter.drawRoundedRect(band(mark.from, mark.to, 6).adjusted(-1.5, 0, 1.5, 0), 3, 3);
            continue;
        }
        const double y = laneTop + laneHeight / 2;
        const std::array diamond{QPointF(x - 4.5, y), QPointF(x, y - 4.5), QPointF(x + 4.5, y), QPointF(x, y + 4.5)};
        painter.drawPolygon(diamond.data(), diamond.size());
        painter.drawRect(band(mark.from, mark.to, 8));
    }
}

void Track::drawRange(QPainter& painter) const {
    if (take_ == 0) return;
    const double left = std::max(xOf(rangeStart()), -inset);
    const double right = std::min(xOf(rangeEnd()), width() + inset);
    const double middle = barTop + barHeight / 2 + 1;
    const bool chosen = start_ > 0 || end_;
    painter.setBrush(chosen ? theme::dim : theme::hover);
    painter.drawRect(QRectF(left, middle - 1, right - left, 2));
    painter.setBrush(chosen ? theme::text : theme::dim);
    for (const double x : {left, right}) painter.drawEllipse(QPointF(x, middle), 3.5, 3.5);
}

void Track::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton) return;
    held_ = gripAt(event->position());
    mouseMoveEvent(event);
}

void Track::mouseMoveEvent(QMouseEvent* event) {
    const double time = std::clamp(timeAt(event->position().x()), 0.0, take_);
    const double pixel = shown().length / width();
    switch (held_) {
        case Grip::None:
            setCursor(gripAt(event->position()) == Grip::Playhead ? Qt::ArrowCursor : Qt::SizeHorCursor);
            break;
        case Grip::Playhead:
            time_ = time;
            update();
            emit scrubbed(time);
            break;
        case Grip::Start:
            setRangeStart(std::min(time, rangeEnd() - pixel));
            break;
        case Grip::End:
            setRangeEnd(std::max(time, rangeStart() + pixel));
            break;
    }
}

void Track::mouseReleaseEvent(QMouseEvent* /*event*/) {
    held_ = Grip::None;
}

void Track::mouseDoubleClickEvent(QMouseEvent* event) {
    if (gripAt(event->position()) == Grip::Playhead) {
        mousePressEvent(event);
    } else {
        clearRange();
    }
}

void Track::wheelEvent(QWheelEvent* event) {
    const Span before = shown();
    const double under = timeAt(event->position().x());
    const double length = std::max(closestZoom, before.length * std::pow(0.8, event->angleDelta().y() / 120.0));
    const double from = under - (under - before.from) * length / before.length;
    zoomed_.reset();
    if (length < whole().length) zoomed_ = Span{std::clamp(from, 0.0, whole().length - length), length};
    update();
    emit scaleChanged();
}

}  // namespace supple
