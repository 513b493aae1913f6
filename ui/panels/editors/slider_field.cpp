#include "ui/panels/editors/slider_field.hpp"

#include <QBoxLayout>
#include <QMouseEvent>
#include <QSlider>
#include <QStyle>
#include <algorithm>
#include <cmath>

namespace supple {
namespace {

constexpr int positions = 1000;

/// Jumps to the pointer, and leaves the wheel to the panel that scrolls it.
class DirectSlider : public QSlider {
public:
    DirectSlider() : QSlider(Qt::Horizontal) {
        setRange(0, positions);
        setFocusPolicy(Qt::NoFocus);
        setMinimumWidth(48);
    }

protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
    void mousePressEvent(QMouseEvent* event) override {
        if (event->button() != Qt::LeftButton) return;
        setSliderDown(true);
        mouseMoveEvent(event);
    }
    void mouseMoveEvent(QMouseEvent* event) override {
        if (!isSliderDown()) return;
        const int handle = style()->pixelMetric(QStyle::PM_SliderLength, nullptr, this);
        setSliderPosition(
            QStyle::sliderValueFromPosition(0, positions, event->pos().x() - handle / 2, width() - handle));
    }
    void mouseReleaseEvent(QMouseEvent* /*event*/) override { setSliderDown(false); }
};

}  // namespace

SliderField::SliderField(const NumberRange& range, QWidget* parent)
    : QWidget(parent),
      slider_(new DirectSlider),
      number_(new NumberField(range)),
      step_(range.step),
      low_(range.min),
      high_(range.max) {
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(6);
    layout->addWidget(slider_, 1);
    layout->addWidget(number_);
    number_->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);

    connect(slider_, &QSlider::sliderPressed, number_, &QWidget::clearFocus);
    connect(slider_, &QSlider::sliderMoved, this, [this](int position) {
        const double moved = valueAt(position);
        if (moved == value()) return;
        number_->setValue(moved);
        emit edited(moved);
    });
    connect(slider_, &QSlider::sliderReleased, this, &SliderField::finished);
    connect(number_, &NumberField::edited, this, [this](double typed) {
        placeHandle();
        emit edited(typed);
    });
    connect(number_, &NumberField::finished, this, &SliderField::finished);
}

void SliderField::setSpan(double low, double high) {
    low_ = low;
    high_ = high;
    placeHandle();
}

void SliderField::setValue(double value) {
    if (slider_->isSliderDown()) return;
    number_->setValue(value);
    placeHandle();
}

double SliderField::valueAt(int position) const {
    const double part = static_cast<double>(position) / positions;
    const double rounded = step_ == 0 ? QString::number(low_ * std::pow(high_ / low_, part), 'g', 2).toDouble()
                                      : std::round(std::lerp(low_, high_, part) / step_) * step_;
    return std::clamp(rounded, low_, high_);
}

void SliderField::placeHandle() {
    const double shown = std::clamp(value(), low_, high_);
    const double part = step_ == 0 ? std::log(shown / low_) / std::log(high_ / low_) : (shown - low_) / (high_ - low_);
    slider_->setValue(static_cast<int>(std::lround(part * positions)));
}

}  // namespace supple
