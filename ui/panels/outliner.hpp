#pragma once

#include <QWidget>
#include <filesystem>

class QMenu;
class QTreeWidget;
class QTreeWidgetItem;

namespace supple {

class Document;
class Job;

/// Lists the world, its bodies and its colliders, and adds, copies, renames and removes them.
class Outliner : public QWidget {
public:
    explicit Outliner(Document& document, QWidget* parent = nullptr);

    /// Every kind of body and collider. It has a title, for the menu bar.
    [[nodiscard]] QMenu* addMenu() const { return addMenu_; }
    /// Duplicate, Rename and Remove.
    [[nodiscard]] QList<QAction*> editActions() const { return {duplicate_, rename_, remove_}; }

    /// Each reads a mesh in the background and adds it to the scene.
    void addBody(const std::filesystem::path& mesh);
    void addCollider(const std::filesystem::path& mesh);

    [[nodiscard]] QSize sizeHint() const override;

private:
    void makeAddMenu();
    void makeEditActions();
    [[nodiscard]] QLayout* makeButtons();
    void showScene();
    void showSelection();
    void rename(QTreeWidgetItem* item);

    Document& document_;
    QTreeWidget* tree_;
    QMenu* addMenu_;
    Job* import_;
    QAction* duplicate_ = nullptr;
    QAction* rename_ = nullptr;
    QAction* remove_ = nullptr;
};

}  // namespace supple
