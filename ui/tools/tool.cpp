#include "ui/tools/tool.hpp"

#include <QAction>
#include <QHBoxLayout>
#include <QLabel>
#include <QToolBar>
#include <cmath>

#include "ui/document/document.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {

Tool::Tool(Document& document, Viewport& viewport, const ActionText& text, QString hint)
    : QObject(&viewport),
      document_(document),
      viewport_(viewport),
      action_(makeToggle(this, text)),
      bar_(new QToolBar(viewport.window())),
      hint_(std::move(hint)) {
    bar_->setObjectName(text.name + "Options");
    bar_->setMovable(false);
    bar_->setIconSize({18, 18});

    bar_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    // Bars of one height keep the viewport still when the tool changes.
    auto* strut = new QWidget;
    strut->setFixedSize(1, 32);
    bar_->addWidget(strut);
}

bool Tool::active() const {
    return action_->isChecked();
}

const std::string& Tool::nameOf(int body) const {
    return viewport_.shown()->scene->bodies[body].name;
}

void Tool::selectBody(int body) const {
    const int index = document_.scene()->find(nameOf(body));
    if (index >= 0) document_.select({Selection::Kind::Body, index});
}

void Tool::keepMoving() const {
    if (document_.status().failure.empty()) document_.simulator().play();
}

QAction* Tool::addField(const QString& caption, QWidget* field, int width) const {
    auto* group = new QWidget;
    auto* row = new QHBoxLayout(group);
    row->setContentsMargins(5, 0, 5, 0);
    row->setSpacing(8);
    if (!caption.isEmpty()) row->addWidget(makeLabel(caption, "dim"));
    row->addWidget(field);
    field->setFixedWidth(width);
    group->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    group->setToolTip(field->toolTip());
    return bar_->addWidget(group);
}

void Tool::addButton(QAction* action) const {
    bar_->addAction(action);
}

Vec3 wheeledDeeper(const Vec3& point, const Pointer& pointer, double notches) {
    const Vec3 eye = pointer.sight.camera.eye();
    return eye + std::pow(1.02, notches) * (point - eye);
}

}  // namespace supple
