#include "ui/panels/editors/number_field.hpp"

#include <QApplication>
#include <QKeyEvent>
#include <QPainter>
#include <algorithm>
#include <cmath>

namespace supple {
namespace {

constexpr double pixelsPerStep = 3;
constexpr double ratioPerStep = 1.03;

double roundToThreeDigits(double value) {
    return QString::number(value, 'g', 3).toDouble();
}

}  // namespace

NumberField::NumberField(const NumberRange& range, QWidget* parent)
    : QLineEdit(parent), range_(range), value_(std::clamp(0.0, range.min, range.max)) {
    // A click gives focus only once it has turned out not to be a drag.
    setFocusPolicy(Qt::TabFocus);
    setCursor(Qt::SizeHorCursor);
    setContextMenuPolicy(Qt::NoContextMenu);
    showValue();
}

void NumberField::setValue(double value) {
    if (press_ && press_->dragging) return;
    if (value == value_) return;
    value_ = value;
    if (!isModified()) showValue();
}

void NumberField::setAxisColour(const QColor& colour) {
    axisColour_ = colour;
    showValue();
}

QSize NumberField::sizeHint() const {
    return {fontMetrics().horizontalAdvance("8888 kg/m³") + 18, QLineEdit::sizeHint().height()};
}

QSize NumberField::minimumSizeHint() const {
    return {fontMetrics().horizontalAdvance("-8.88") + 8, QLineEdit::minimumSizeHint().height()};
}

void NumberField::mousePressEvent(QMouseEvent* event) {
    if (hasFocus()) {
        QLineEdit::mousePressEvent(event);
    } else if (event->button() == Qt::LeftButton) {
        if (QWidget* typing = QApplication::focusWidget(); qobject_cast<QLineEdit*>(typing) != nullptr) {
            typing->clearFocus();
        }
        press_ = Press{.x = event->globalPosition().x(), .value = value_};
    }
}

void NumberField::mouseMoveEvent(QMouseEvent* event) {
    if (!press_) {
        if (hasFocus()) QLineEdit::mouseMoveEvent(event);
        return;
    }
    const double moved = event->globalPosition().x() - press_->x;
    press_->dragging = press_->dragging || std::abs(moved) > 4;
    if (press_->dragging) change(stepped(press_->value, std::round(moved / pixelsPerStep)));
}

void NumberField::mouseReleaseEvent(QMouseEvent* event) {
    if (!press_) {
        QLineEdit::mouseReleaseEvent(event);
        return;
    }
    const bool dragged = press_->dragging;
    press_.reset();
    if (dragged) {
        emit finished();
    } else {
        setFocus(Qt::MouseFocusReason);
    }
}

void NumberField::keyPressEvent(QKeyEvent* event) {
    switch (event->key()) {
        case Qt::Key_Up:
        case Qt::Key_Down: {
            const double steps = event->modifiers().testFlag(Qt::ShiftModifier) ? 10 : 1;
            commitText();
            change(stepped(value_, event->key() == Qt::Key_Up ? steps : -steps));
            emit finished();
            selectNumber();
            break;
        }
        case Qt::Key_Escape:
            showValue();
            clearFocus();
            break;
        case Qt::Key_Return:
        case Qt::Key_Enter:
            commitText();
            // Gives Space and Ctrl+Z back to the window.
            clearFocus();
            break;
        default:
            QLineEdit::keyPressEvent(event);
    }
}

void NumberField::focusInEvent(QFocusEvent* event) {
    QLineEdit::focusInEvent(event);
    setCursor(Qt::IBeamCursor);
    if (!isModified()) selectNumber();
}

void NumberField::focusOutEvent(QFocusEvent* event) {
    if (event->reason() != Qt::ActiveWindowFocusReason) commitText();
    setCursor(Qt::SizeHorCursor);
    QLineEdit::focusOutEvent(event);
}

void NumberField::paintEvent(QPaintEvent* event) {
    QLineEdit::paintEvent(event);
    if (!axisColour_.isValid()) return;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(axisColour_, 2, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(2, 6), QPointF(2, height() - 6));
}

double NumberField::stepped(double from, double steps) const {
    if (steps == 0) return from;
    if (range_.step == 0) return roundToThreeDigits(from * std::pow(ratioPerStep, steps));
    return (std::round(from / range_.step) + steps) * range_.step;
}

QString NumberField::shownSymbol() const {
    return shown_.contains(u' ') ? shown_.section(u' ', 1) : unitSymbol(range_.unit);
}

void NumberField::change(double value) {
    value = std::clamp(value, range_.min, range_.max);
    const bool differs = value != value_;
    value_ = value;
    showValue();
    if (differs) emit edited(value);
}

void NumberField::commitText() {
    if (!isModified()) return;
    const std::optional<double> typed = parseQuantity(text(), range_.unit, shownSymbol());
    if (!typed) {
        showValue();
        return;
    }
    change(*typed);
    emit finished();
}

void NumberField::showValue() {
    shown_ = axisColour_.isValid() ? formatNumber(value_) : formatQuantity(value_, range_.unit);
    // A third of a row holds seven characters.
    for (int digits = 3; axisColour_.isValid() && std::abs(value_) < 1 && shown_.size() > 7 && digits > 1; --digits) {
        shown_ = QString::number(value_, 'g', digits);
    }
    setText(shown_);
    setCursorPosition(0);
    if (hasFocus()) selectNumber();
}

void NumberField::selectNumber() {
    setSelection(0, static_cast<int>(shown_.section(u' ', 0, 0).size()));
}

}  // namespace supple
