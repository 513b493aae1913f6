#pragma once

#include <QList>
#include <QObject>
#include <filesystem>
#include <optional>

class QAction;
class QMenu;

namespace supple {

class Autosave;
class Document;

/// New, Open, Save and Undo, with the questions that keep work from being lost. It also autosaves the document and
/// keeps the window's title. Actions have the object names new, open, save, saveAs, saveWithAssets, undo and redo.
class FileActions : public QObject {
    Q_OBJECT
public:
    /// The document must outlive this.
    FileActions(Document& document, QWidget* window);

    /// New, Open, Open Recent, a separator, Save, Save As and Save with Assets.
    [[nodiscard]] QList<QAction*> fileActions() const { return fileActions_; }
    /// Undo and Redo.
    [[nodiscard]] QList<QAction*> editActions() const { return editActions_; }
    [[nodiscard]] QAction* action(const QString& name) const;

    /// Each of these first offers to save unsaved work, and returns false if the user backs out.
    bool open(const std::filesystem::path& path);
    /// Opens a scene that Save must not overwrite.
    bool openSample(const std::filesystem::path& path, const QString& title);
    /// For the window's close event.
    bool confirmDiscard();

    /// Call it once at start. Returns true if the user chose to recover work from a crash, which is now being opened.
    bool offerRecovery();

private:
    QAction* add(const QString& name, const QString& text, const QKeySequence& shortcut, const QString& tip);
    void makeFileActions();
    void makeEditActions();
    void chooseAndOpen();
    bool save();
    bool saveAs(bool withAssets = false);
    void showTitle();
    void fillRecentMenu();
    [[nodiscard]] std::optional<std::filesystem::path> findMesh(const std::filesystem::path& missing);

    Document& document_;
    QWidget* window_;
    Autosave* autosave_;
    QMenu* recentMenu_;
    QList<QAction*> fileActions_;
    QList<QAction*> editActions_;
    std::filesystem::path opening_;  ///< Joins the recent files if it opens.
};

}  // namespace supple
