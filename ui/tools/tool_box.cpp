#include "ui/tools/tool_box.hpp"

#include <QAction>
#include <QActionGroup>
#include <QToolBar>

#include "ui/document/document.hpp"
#include "ui/tools/tools.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {

ToolBox::ToolBox(Document& document, Viewport& viewport, QAction* exportPose) : viewport_(viewport) {
    tools_.push_back(makePullTool(document, viewport));
    tools_.push_back(makePokeTool(document, viewport));
    tools_.push_back(makePaintTool(document, viewport));
    tools_.push_back(makeMuscleTool(document, viewport));
    tools_.push_back(makeAttachTool(document, viewport));
    tools_.push_back(makeFrameTool(document, viewport));
    tools_.push_back(makePoseTool(document, viewport, exportPose));
    tools_.push_back(makePlaceTool(document, viewport));
    tools_.push_back(makeProbeTool(document, viewport));

    auto* group = new QActionGroup(this);
    for (const auto& tool : tools_) {
        group->addAction(tool->action());
        connect(tool->action(), &QAction::triggered, this, [this, &tool] { use(*tool); });
    }
    // A new scene starts moving under the first tool, and not frozen in a pose.
    connect(&document, &Document::opened, this, [this] { use(*tools_.front()); });
    use(*tools_.front());
}

ToolBox::~ToolBox() {
    viewport_.setTool(nullptr);
}

QList<QAction*> ToolBox::actions() const {
    return current_->action()->actionGroup()->actions();
}

void ToolBox::showCurrentBar() const {
    for (const auto& tool : tools_) {
        if (tool.get() != current_) tool->bar()->hide();
    }
    current_->bar()->show();
}

void ToolBox::use(Tool& tool) {
    if (&tool == current_) return;
    viewport_.setTool(&tool);
    if (current_ != nullptr) current_->deactivate();
    current_ = &tool;
    tool.action()->setChecked(true);
    tool.activate();
    showCurrentBar();
    emit toolChanged();
}

}  // namespace supple
