#pragma once

#include <QComboBox>
#include <QWheelEvent>

namespace supple {

/// A combo box that leaves the wheel to the panel that scrolls it, and Space to the window.
class ChoiceField : public QComboBox {
public:
    explicit ChoiceField(const QStringList& choices = {}, QWidget* parent = nullptr) : QComboBox(parent) {
        addItems(choices);
        setFocusPolicy(Qt::TabFocus);
        setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
        setMinimumContentsLength(8);
        setMaxVisibleItems(20);
    }

protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

}  // namespace supple
