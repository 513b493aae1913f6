#pragma once

#include <QLineEdit>
#include <optional>

#include "ui/panels/editors/units.hpp"

namespace supple {

struct NumberRange {
    Unit unit = Unit::None;
    double min = -1e9;
    double max = 1e9;
    double step = 0.01;  ///< For an arrow key or a few pixels of dragging. Zero steps by a ratio, for scales.
};

/// A number with its unit. Click to type, or drag sideways. The wheel is left to the panel that scrolls it.
class NumberField : public QLineEdit {
    Q_OBJECT
public:
    explicit NumberField(const NumberRange& range = {}, QWidget* parent = nullptr);

    [[nodiscard]] double value() const { return value_; }
    /// Emits nothing, and leaves alone what the user is typing or dragging.
    void setValue(double value);
    void setStep(double step) { range_.step = step; }
    /// Shows the number alone, in the unit itself, after a stripe of this colour.
    void setAxisColour(const QColor& colour);

    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

signals:
    /// The user changed the value. A drag emits this many times.
    void edited(double value);
    /// The gesture that emitted `edited` is over.
    void finished();

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void focusInEvent(QFocusEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    struct Press {
        double x = 0;
        double value = 0;
        bool dragging = false;
    };

    [[nodiscard]] double stepped(double from, double steps) const;
    [[nodiscard]] QString shownSymbol() const;
    void change(double value);
    void commitText();
    void showValue();
    void selectNumber();

    NumberRange range_;
    double value_ = 0;
    QColor axisColour_;
    QString shown_;
    std::optional<Press> press_;
};

}  // namespace supple
