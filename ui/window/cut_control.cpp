#include "ui/window/cut_control.hpp"

#include <QAction>
#include <QHBoxLayout>
#include <QLabel>
#include <QToolButton>

#include "ui/panels/editors/slider_field.hpp"
#include "ui/theme/actions.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {

CutControl::CutControl(Viewport& viewport)
    : Card("cutControl"),
      viewport_(viewport),
      action_(makeToggle(this, {"cut", "&Cut Open", "clip", Qt::Key_C, "See and paint the inside."})),
      depth_(new SliderField({.unit = Unit::Percent, .min = -0.6, .max = 0.6, .step = 0.01})) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(14, 5, 6, 5);
    row->setSpacing(3);
    row->addWidget(makeLabel("Cut", "heading"));
    row->addSpacing(10);
    depth_->setFixedWidth(210);
    depth_->setValue(0);
    depth_->setToolTip("How far past the body's centre the cut lies.");
    row->addWidget(depth_);
    row->addSpacing(6);

    const auto addButton = [&](const ActionText& text, const std::function<void()>& effect) {
        auto* button = new QToolButton;
        button->setDefaultAction(makeAction(this, text));
        button->setFocusPolicy(Qt::TabFocus);
        connect(button->defaultAction(), &QAction::triggered, this, effect);
        row->addWidget(button);
    };
    for (int axis = 0; axis < 3; ++axis) {
        const QString name(QChar('X' + axis));
        addButton({"cut" + name, name, {}, {}, "Cut across this axis."}, [this, axis] { cutAcross(Vec3::Unit(axis)); });
    }
    addButton({"cutView", "View", {}, {}, "Cut across the line of sight."},
              [this] { cutAcross(viewport_.sight().camera.forward()); });
    addButton({"cutFlip", "Flip", "flip", {}, "Show the other side."}, [this] {
        normal_ = -normal_;
        depth_->setValue(-depth_->value());
        apply();
    });
    addButton({"cutClose", "Close the cut", "close"}, [this] { action_->setChecked(false); });

    connect(depth_, &SliderField::edited, this, &CutControl::apply);
    connect(action_, &QAction::toggled, this, [this](bool on) {
        int nearest = 0;
        viewport_.sight().camera.forward().cwiseAbs().maxCoeff(&nearest);
        setVisible(on);
        cutAcross(Vec3::Unit(nearest));
    });
}

void CutControl::cutAcross(const Vec3& direction) {
    normal_ = direction.dot(viewport_.sight().camera.forward()) > 0 ? Vec3(-direction) : direction;
    apply();
}

void CutControl::apply() {
    viewport_.setCut(action_->isChecked() ? std::optional(Cut{normal_, -depth_->value()}) : std::nullopt);
}

}  // namespace supple
