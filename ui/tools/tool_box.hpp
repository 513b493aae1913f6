#pragma once

#include <QList>
#include <QObject>
#include <memory>
#include <vector>

class QAction;

namespace supple {

class Document;
class Tool;
class Viewport;

/// Every tool, with one of them in use. Only that one's bar is visible.
class ToolBox : public QObject {
    Q_OBJECT
public:
    /// The viewport must be in its window already, and must outlive this.
    ToolBox(Document& document, Viewport& viewport, QAction* exportPose);
    ~ToolBox() override;

    [[nodiscard]] const std::vector<std::unique_ptr<Tool>>& tools() const { return tools_; }
    [[nodiscard]] QList<QAction*> actions() const;
    [[nodiscard]] const Tool& current() const { return *current_; }
    /// Undoes whatever a restored layout did to the bars' visibility.
    void showCurrentBar() const;

signals:
    void toolChanged();

private:
    void use(Tool& tool);

    Viewport& viewport_;
    std::vector<std::unique_ptr<Tool>> tools_;
    Tool* current_ = nullptr;
};

}  // namespace supple
