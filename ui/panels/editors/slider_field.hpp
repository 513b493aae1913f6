#pragma once

#include <QWidget>

#include "ui/panels/editors/number_field.hpp"

class QSlider;

namespace supple {

/// A slider beside its number. It is logarithmic if the range's step is zero.
class SliderField : public QWidget {
    Q_OBJECT
public:
    /// The slider spans the whole range.
    explicit SliderField(const NumberRange& range, QWidget* parent = nullptr);

    /// Narrows the slider to the usual values. The rest of the range can still be typed.
    void setSpan(double low, double high);
    /// For a linear slider whose scale is only known later.
    void setStep(double step) {
        step_ = step;
        number_->setStep(step);
    }
    [[nodiscard]] double value() const { return number_->value(); }
    /// Emits nothing, and leaves alone what the user is typing or dragging.
    void setValue(double value);

signals:
    /// The user changed the value. A drag emits this many times.
    void edited(double value);
    /// The gesture that emitted `edited` is over.
    void finished();

private:
    [[nodiscard]] double valueAt(int position) const;
    void placeHandle();

    QSlider* slider_;
    NumberField* number_;
    double step_;
    double low_;
    double high_;
};

}  // namespace supple
