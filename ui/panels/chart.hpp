#pragma once

#include <QSet>
#include <QWidget>
#include <vector>

#include "ui/panels/editors/units.hpp"

namespace supple {

/// Curves over time or against another quantity, with a legend that gives their values now. A click in the legend hides
/// a curve or brings it back.
class Chart : public QWidget {
public:
    struct Curve {
        QString name;
        QColor colour;
        std::vector<double> values;  ///< One for each time; NaN leaves a gap.
    };
    struct Data {
        std::vector<double> times;  ///< s, ascending.
        std::vector<Curve> curves;
        Unit unit = Unit::None;
        double from = 0;  ///< s: the span that is shown.
        double to = 1;
        double now = 0;
        std::vector<double> across;  ///< If given, one for each time: what the curves are drawn against.
        Unit acrossUnit = Unit::Seconds;
    };

    Chart();

    void setData(Data data);
    [[nodiscard]] const Data& data() const { return data_; }
    [[nodiscard]] QSize sizeHint() const override { return {300, 150}; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    struct Axes;
    [[nodiscard]] Axes axes() const;
    [[nodiscard]] int presentSample() const;
    [[nodiscard]] QRect legendCell(int curve) const;
    void drawGrid(QPainter& painter, const Axes& axes) const;
    void drawCurve(QPainter& painter, const Axes& axes, const Curve& curve) const;
    void drawLegend(QPainter& painter) const;

    Data data_;
    QSet<QString> hidden_;
};

}  // namespace supple
