#pragma once

#include <QWidget>
#include <vector>

#include "core/voxel/stroke.hpp"

class QComboBox;

namespace supple {

class SliderField;

/// What the brush lays down: a list of presets beside a logarithmic slider.
class PaintValue : public QWidget {
public:
    /// For Paint::Stiffness or Paint::Density.
    explicit PaintValue(Paint paint);

    /// Pa or kg/m³.
    [[nodiscard]] double value() const;
    /// The body's own value, which the relative presets follow.
    void setBodyValue(double value);

private:
    struct Preset {
        QString name;
        double value = 0;
        bool relative = false;  ///< Whether `value` multiplies the body's own.
    };

    void applyPreset();

    std::vector<Preset> presets_;
    QComboBox* choice_;
    SliderField* slider_ = nullptr;
    double bodyValue_ = 1;
};

}  // namespace supple
