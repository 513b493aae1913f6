#include "ui/tools/paint_value.hpp"

#include <QHBoxLayout>
#include <algorithm>

#include "ui/panels/editors/choice_field.hpp"
#include "ui/panels/editors/slider_field.hpp"

namespace supple {

PaintValue::PaintValue(std::span<const PaintPreset> presets, const NumberRange& range, double low, double high)
    : presets_(presets), range_(range), choice_(new ChoiceField), slider_(new SliderField(range)) {
    for (const PaintPreset& preset : presets) {
        const QString amount = preset.relative ? formatNumber(preset.value) + " × the body's own"
                                               : formatQuantity(preset.value, range.unit);
        choice_->addItem(preset.name);
        choice_->setItemData(choice_->count() - 1, amount, Qt::ToolTipRole);
    }
    choice_->setPlaceholderText("Custom");
    choice_->setFixedWidth(96);
    slider_->setSpan(low, high);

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
    const PaintPreset& preset = presets_[choice_->currentIndex()];
    slider_->setValue(std::clamp(preset.relative ? preset.value * bodyValue_ : preset.value, range_.min, range_.max));
}

}  // namespace supple
