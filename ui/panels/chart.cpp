#include "ui/panels/chart.hpp"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>

#include "core/base/vector.hpp"
#include "ui/panels/ticks.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

constexpr int legendCellWidth = 140;

int legendColumns(int width) {
    return width >= 4 * legendCellWidth ? 4 : 2;
}

}  // namespace

struct Chart::Axes {
    QRectF area;
    double from = 0;
    double to = 1;
    double low = 0;
    double high = 0;

    [[nodiscard]] double x(double time) const { return area.left() + area.width() * (time - from) / (to - from); }
    [[nodiscard]] double y(double value) const { return area.bottom() - area.height() * (value - low) / (high - low); }
};

Chart::Chart() {
    setObjectName("chart");
    setMinimumHeight(120);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setToolTip(tr("Click a name to hide or show its curve"));
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.9);
    setFont(small);
}

void Chart::setData(Data data) {
    data_ = std::move(data);
    update();
}

Chart::Axes Chart::axes() const {
    const int line = fontMetrics().height();
    Axes axes{.from = data_.from, .to = data_.to};
    axes.area = QRectF(QPointF(fontMetrics().horizontalAdvance("-888 mm") + 8, legendCell(3).bottom() + 8),
                       QPointF(width() - 2, height() - line - 3));
    for (const Curve& curve : data_.curves) {
        if (hidden_.contains(curve.name)) continue;
        for (int index = 0; index < count(data_.times) && data_.times[index] <= data_.to; ++index) {
            if (!std::isfinite(curve.values[index])) continue;
            axes.low = std::min(axes.low, curve.values[index]);
            axes.high = std::max(axes.high, curve.values[index]);
        }
    }
    // The floor keeps rounding noise from filling the chart.
    const double margin = std::max(0.07 * (axes.high - axes.low), 1e-9);
    axes.low -= margin;
    axes.high += margin;
    if (data_.across.empty()) return axes;
    axes.from = 0;
    axes.to = 1e-6;
    for (const double value : data_.across) axes.to = std::fmax(axes.to, 1.05 * value);
    return axes;
}

int Chart::presentSample() const {
    const auto sample = std::min(std::ranges::lower_bound(data_.times, data_.now - 1e-9), data_.times.end() - 1);
    return static_cast<int>(sample - data_.times.begin());
}

QRect Chart::legendCell(int curve) const {
    const int columns = legendColumns(width());
    const int cell = std::min(width() / columns, legendCellWidth);
    const int line = fontMetrics().height() + 2;
    return {curve % columns * cell, curve / columns * line, cell, line};
}

void Chart::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (data_.times.empty()) {
        painter.setPen(theme::dim);
        painter.drawText(rect(), Qt::AlignCenter, tr("Curves appear here as a body moves."));
        return;
    }
    const Axes frame = axes();
    painter.fillRect(frame.area, theme::sunken);
    drawGrid(painter, frame);
    painter.setRenderHint(QPainter::Antialiasing);
    drawLegend(painter);
    painter.setClipRect(frame.area);
    for (const Curve& curve : data_.curves) {
        if (!hidden_.contains(curve.name)) drawCurve(painter, frame, curve);
    }
    painter.setPen(theme::disabled);
    const double now = frame.x(data_.across.empty() ? data_.now : data_.across[presentSample()]);
    if (std::isfinite(now)) painter.drawLine(QLineF(now, frame.area.top(), now, frame.area.bottom()));
}

void Chart::drawGrid(QPainter& painter, const Axes& axes) const {
    const QRectF& area = axes.area;
    for (const double value : roundTicks(axes.low, axes.high, std::max(area.height() / 20, 5.0))) {
        const double y = axes.y(value);
        painter.setPen(value == 0 ? theme::hover : theme::panel);
        painter.drawLine(QLineF(area.left(), y, area.right(), y));
        painter.setPen(theme::dim);
        painter.drawText(QRectF(0, y - 10, area.left() - 6, 20), Qt::AlignRight | Qt::AlignVCenter,
                         value == 0 ? "0" : formatQuantity(value, data_.unit));
    }
    for (const double time : roundTicks(axes.from, axes.to, area.width() / (data_.across.empty() ? 44 : 70))) {
        const double x = axes.x(time);
        painter.setPen(theme::panel);
        painter.drawLine(QLineF(x, area.top(), x, area.bottom()));
        painter.setPen(theme::dim);
        const QRectF label(x - 30, area.bottom() + 2, 60, 20);
        if (x + 14 < width())
            painter.drawText(label, Qt::AlignHCenter | Qt::AlignTop,
                             data_.across.empty() ? formatNumber(time) + " s" : formatQuantity(time, data_.acrossUnit));
    }
}

void Chart::drawCurve(QPainter& painter, const Axes& axes, const Curve& curve) const {
    // A pen one device pixel wide takes Qt's fast path, whatever the number of samples.
    painter.setPen(QPen(curve.colour, 0));
    QPolygonF run;
    const auto flush = [&] {
        painter.drawPolyline(run);
        painter.drawPolyline(run.translated(0, 0.6));
        run.clear();
    };
    for (int index = 0; index < count(data_.times) && data_.times[index] <= data_.to; ++index) {
        const double across = (data_.across.empty() ? data_.times : data_.across)[index];
        if (std::isfinite(curve.values[index] + across)) {
            run << QPointF(axes.x(across), axes.y(curve.values[index]));
        } else {
            flush();
        }
    }
    flush();
}

void Chart::drawLegend(QPainter& painter) const {
    for (int index = 0; index < count(data_.curves); ++index) {
        const Curve& curve = data_.curves[index];
        const bool hidden = hidden_.contains(curve.name);
        const QRect cell = legendCell(index);
        painter.setPen(curve.colour);
        painter.setBrush(hidden ? QBrush() : QBrush(curve.colour));
        painter.drawEllipse(QPointF(cell.left() + 6, cell.center().y() + 1), 3, 3);

        const double value = curve.values[presentSample()];
        const QRect words = cell.adjusted(15, 0, -10, 0);
        painter.setPen(hidden ? theme::disabled : theme::dim);
        painter.drawText(words, Qt::AlignVCenter, curve.name);
        if (!std::isfinite(value)) continue;
        painter.setPen(hidden ? theme::disabled : theme::text);
        painter.drawText(words.adjusted(fontMetrics().horizontalAdvance(curve.name) + 7, 0, 0, 0), Qt::AlignVCenter,
                         formatQuantity(std::abs(value) < 1e-9 ? 0 : value, data_.unit));
    }
}

void Chart::mousePressEvent(QMouseEvent* event) {
    for (int index = 0; index < count(data_.curves); ++index) {
        const QString& name = data_.curves[index].name;
        if (legendCell(index).contains(event->pos()) && !hidden_.remove(name)) hidden_.insert(name);
    }
    update();
}

}  // namespace supple
