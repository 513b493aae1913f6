#pragma once

#include <QWidget>
#include <span>

#include "ui/panels/editors/number_field.hpp"
#include "ui/tools/paint_presets.hpp"

class QComboBox;

namespace supple {

class SliderField;

/// What the brush lays down: a list of presets beside a logarithmic slider.
class PaintValue : public QWidget {
public:
    PaintValue(std::span<const PaintPreset> presets, const NumberRange& range, double low, double high);

    [[nodiscard]] double value() const;
    /// The body's own value, which the relative presets follow.
    void setBodyValue(double value);

private:
    void applyPreset();

    std::span<const PaintPreset> presets_;
    NumberRange range_;
    QComboBox* choice_;
    SliderField* slider_;
    double bodyValue_ = 1;
};

}  // namespace supple
