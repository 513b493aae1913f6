#include "ui/tools/paint_value.hpp"

#include <QHBoxLayout>
#include <algorithm>

#include "ui/panels/editors/choice_field.hpp"
#include "ui/panels/editors/slider_field.hpp"
#include "ui/panels/material_presets.hpp"

namespace supple {

PaintValue::PaintValue(Paint paint) : choice_(new ChoiceField) {
    const bool stiffness = paint == Paint::Stiffness;
    const Unit unit = stiffness ? Unit::Pascals : Unit::Density;
    slider_ = new SliderField({.unit = unit, .min = 0.1, .max = stiffness ? 1e12 : 1e5, .step = 0});
    if (stiffness) {
        presets_ = {{"Softer", 0.2, true}, {"Stiffer", 20, true}};
        slider_->setSpan(1e3, 2e10);
    } else {
        presets_ = {{"Heavier", 4, true}, {"Lighter", 0.25, true}};
        slider_->setSpan(20, 2e4);
    }
    for (const auto& [name, material, damping] : materialPresets) {
        presets_.push_back({name, stiffness ? material.young : material.density});
    }
    std::stable_sort(presets_.begin() + 2, presets_.end(),
                     [](const auto& a, const auto& b) { return a.value < b.value; });
    for (const Preset& preset : presets_) {
        const QString amount =
            preset.relative ? formatNumber(preset.value) + " × the body's own" : formatQuantity(preset.value, unit);
        choice_->addItem(preset.name);
        choice_->setItemData(choice_->count() - 1, amount, Qt::ToolTipRole);
    }
    choice_->setPlaceholderText("Custom");
    choice_->setFixedWidth(96);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(choice_);
    row->addWidget(slider_, 1);
    connect(choice_, &QComboBox::currentIndexChanged, this, &PaintValue::applyPreset);
    connect(slider_, &SliderField::edited, this, [this] { choice_->setCurrentIndex(-1); });
}

double PaintValue::value() const {
    return slider_->value();
}

void PaintValue::setBodyValue(double value) {
    bodyValue_ = value;
    applyPreset();
}

void PaintValue::applyPreset() {
    if (choice_->currentIndex() < 0) return;
    const Preset& preset = presets_[choice_->currentIndex()];
    slider_->setValue(preset.relative ? preset.value * bodyValue_ : preset.value);
}

}  // namespace supple
