#pragma once

#include <QBoxLayout>
#include <QLabel>

#include "ui/panels/editors/choice_field.hpp"
#include "ui/panels/editors/number_field.hpp"
#include "ui/theme/actions.hpp"

// What the dialogs that work on a range of the take share.
namespace supple {

constexpr NumberRange secondsRange{Unit::Seconds, 0, 1e6, 0.05};

inline NumberField* namedField(const char* name, const NumberRange& range, double value = 0) {
    auto* field = new NumberField(range);
    field->setObjectName(name);
    field->setValue(value);
    return field;
}

inline QComboBox* namedChoice(const char* name, const QList<std::pair<QString, QVariant>>& choices) {
    auto* field = new ChoiceField;
    field->setObjectName(name);
    for (const auto& [text, value] : choices) field->addItem(text, value);
    return field;
}

inline QLayout* pairOf(QWidget* first, const QString& between, QWidget* second) {
    auto* row = new QHBoxLayout;
    row->setSpacing(8);
    row->addWidget(first, 1);
    row->addWidget(makeLabel(between, "dim"));
    row->addWidget(second, 1);
    return row;
}

}  // namespace supple
