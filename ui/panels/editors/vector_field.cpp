#include "ui/panels/editors/vector_field.hpp"

#include <QBoxLayout>
#include <QLabel>

namespace supple {

VectorField::VectorField(const NumberRange& range, QWidget* parent) : QWidget(parent) {
    constexpr std::array<QRgb, 3> colours{0xe5605a, 0x7cc35a, 0x5a96e5};
    constexpr std::array names{"x", "y", "z"};
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(3);
    for (int axis = 0; axis < 3; ++axis) {
        auto* component = components_[axis] = new NumberField(range);
        component->setObjectName(names[axis]);
        component->setAccessibleName(names[axis]);
        component->setAxisColour(colours[axis]);
        component->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        layout->addWidget(component, 1);
        connect(component, &NumberField::edited, this, &VectorField::edited);
        connect(component, &NumberField::finished, this, &VectorField::finished);
    }
    auto* symbol = new QLabel(unitSymbol(range.unit));
    symbol->setForegroundRole(QPalette::PlaceholderText);
    symbol->setMinimumWidth(fontMetrics().horizontalAdvance(u'm'));
    layout->addWidget(symbol);
}

VectorField::Value VectorField::value() const {
    return {components_[0]->value(), components_[1]->value(), components_[2]->value()};
}

void VectorField::setValue(const Value& value) {
    for (int axis = 0; axis < 3; ++axis) components_[axis]->setValue(value[axis]);
}

void VectorField::setStep(double step) {
    for (NumberField* component : components_) component->setStep(step);
}

}  // namespace supple
