#include "ui/document/file_actions.hpp"

#include <QApplication>
#include <QDir>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QSettings>
#include <QUndoStack>

#include "core/format/scene_file.hpp"
#include "ui/document/autosave.hpp"
#include "ui/document/dialogs.hpp"
#include "ui/document/paths.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

constexpr auto recentKey = "files/recent";
constexpr int recentLimit = 10;

void addRecent(const std::filesystem::path& path) {
    const QString name = toText(std::filesystem::absolute(path).lexically_normal());
    QStringList recent = QSettings().value(recentKey).toStringList();
    recent.removeAll(name);
    recent.prepend(name);
    QSettings().setValue(recentKey, recent.mid(0, recentLimit));
}

/// A value that is still being typed belongs to the work.
void finishTyping() {
    if (auto* field = qobject_cast<QLineEdit*>(QApplication::focusWidget())) field->clearFocus();
}

void waitForSaves(Document& document) {
    QEventLoop loop;
    QObject::connect(&document, &Document::saveFinished, &loop, &QEventLoop::quit);
    while (document.saving()) loop.exec(QEventLoop::ExcludeUserInputEvents);
}

Scene emptyScene() {
    Scene scene;
    scene.environment.colliders.push_back({.name = "floor", .form = Plane{}});
    return scene;
}

}  // namespace

FileActions::FileActions(Document& document, QWidget* window)
    : QObject(window),
      document_(document),
      window_(window),
      autosave_(new Autosave(document, this)),
      recentMenu_(new QMenu(tr("Open &Recent"), window)) {
    recentMenu_->setObjectName("recent");
    makeFileActions();
    makeEditActions();
    document.setMeshFinder([this](const std::filesystem::path& missing) { return findMesh(missing); });
    connect(recentMenu_, &QMenu::aboutToShow, this, &FileActions::fillRecentMenu);
    connect(&document, &Document::titleChanged, this, &FileActions::showTitle);
    connect(&document, &Document::opened, this, [this] {
        if (!opening_.empty() && document_.origin().source == opening_) addRecent(opening_);
    });
    connect(&document, &Document::saveFinished, this, [this](bool success) {
        if (success && !document_.origin().file.empty()) addRecent(document_.origin().file);
    });
    showTitle();
}

QAction* FileActions::action(const QString& name) const {
    return findChild<QAction*>(name);
}

QAction* FileActions::add(const QString& name, const QString& text, const QKeySequence& shortcut, const QString& tip) {
    auto* added = new QAction(text, this);
    added->setObjectName(name);
    added->setShortcut(shortcut);
    added->setToolTip(tr("%1 (%2)").arg(tip, shortcut.toString(QKeySequence::NativeText)));
    return added;
}

void FileActions::makeFileActions() {
    QAction* fresh = add("new", tr("&New"), QKeySequence::New, tr("Start with a bare floor"));
    QAction* choose = add("open", tr("&Open…"), QKeySequence::Open, tr("Open a scene or any mesh"));
    QAction* write = add("save", tr("&Save"), QKeySequence::Save, tr("Save the scene with its paint and its take"));
    QAction* writeAs = add("saveAs", tr("Save &As…"), QKeySequence("Ctrl+Shift+S"), tr("Save under a new name"));
    QAction* pack = add("saveWithAssets", tr("Save &with Assets…"), QKeySequence("Ctrl+Alt+S"),
                        tr("Save with copies of its meshes and textures, to move it to another machine"));
    choose->setIcon(theme::icon("open"));
    write->setIcon(theme::icon("save"));
    connect(fresh, &QAction::triggered, this, [this] {
        if (confirmDiscard()) document_.open(emptyScene(), tr("Untitled"));
    });
    connect(choose, &QAction::triggered, this, &FileActions::chooseAndOpen);
    connect(write, &QAction::triggered, this, &FileActions::save);
    connect(writeAs, &QAction::triggered, this, [this] { saveAs(); });
    connect(pack, &QAction::triggered, this, [this] { saveAs(true); });

    auto* separator = new QAction(this);
    separator->setSeparator(true);
    fileActions_ = {fresh, choose, recentMenu_->menuAction(), separator, write, writeAs, pack};
}

void FileActions::makeEditActions() {
    QAction* undo = add("undo", {}, QKeySequence::Undo, tr("Undo"));
    QAction* redo = add("redo", {}, QKeySequence("Ctrl+Shift+Z"), tr("Redo"));
    redo->setShortcuts({redo->shortcut(), QKeySequence("Ctrl+Y")});
    undo->setIcon(theme::icon("undo"));
    redo->setIcon(theme::icon("redo"));
    editActions_ = {undo, redo};

    QUndoStack* stack = &document_.undoStack();
    connect(undo, &QAction::triggered, stack, &QUndoStack::undo);
    connect(redo, &QAction::triggered, stack, &QUndoStack::redo);
    const auto show = [this, stack, undo, redo] {
        undo->setEnabled(stack->canUndo() && !document_.status().loading);
        redo->setEnabled(stack->canRedo() && !document_.status().loading);
        undo->setText(tr("&Undo %1").arg(stack->undoText()).trimmed());
        redo->setText(tr("&Redo %1").arg(stack->redoText()).trimmed());
    };
    connect(stack, &QUndoStack::indexChanged, this, show);
    connect(&document_, &Document::statusChanged, this, show);
    show();
}

bool FileActions::open(const std::filesystem::path& path) {
    if (!confirmDiscard()) return false;
    document_.open(path);
    opening_ = path;
    return true;
}

bool FileActions::openSample(const std::filesystem::path& path, const QString& title) {
    if (!confirmDiscard()) return false;
    document_.open(path, {.title = title});
    opening_.clear();
    return true;
}

bool FileActions::confirmDiscard() {
    finishTyping();
    waitForSaves(document_);
    if (!document_.modified()) return true;

    PlainMessageBox box(window_, tr("Save the changes to “%1”?").arg(document_.origin().title),
                        tr("They are lost if you do not."));
    box.setStandardButtons(QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
    box.button(QMessageBox::Discard)->setText(tr("&Don’t Save"));
    box.setDefaultButton(QMessageBox::Save);
    const int answer = box.exec();
    if (answer != QMessageBox::Save) return answer == QMessageBox::Discard;
    if (!save()) return false;
    waitForSaves(document_);
    return !document_.modified();
}

bool FileActions::offerRecovery() {
    for (const std::shared_ptr<RecoverySlot>& slot : RecoverySlot::abandoned()) {
        PlainMessageBox box(window_, tr("Recover the unsaved work on “%1”?").arg(slot->origin().title),
                            tr("Supple did not close properly. It kept a copy from %1.")
                                .arg(QLocale::system().toString(slot->time(), QLocale::ShortFormat)));
        box.setStandardButtons(QMessageBox::Open | QMessageBox::Discard | QMessageBox::Cancel);
        box.button(QMessageBox::Open)->setText(tr("&Recover"));
        box.button(QMessageBox::Discard)->setText(tr("&Discard"));
        box.button(QMessageBox::Cancel)->setText(tr("&Not Now"));
        box.setDefaultButton(QMessageBox::Open);
        const int answer = box.exec();
        if (answer == QMessageBox::Discard) slot->erase();
        if (answer == QMessageBox::Open && confirmDiscard()) {
            autosave_->recover(slot);
            return true;
        }
    }
    return false;
}

void FileActions::chooseAndOpen() {
    const QString meshes = meshFilter();
    const QString both = tr("Scenes and meshes (*.json %1").arg(meshes.section(u'(', -1));
    if (const auto path = askOpenPath(window_, tr("Open"), both + ";;" + tr("Scenes (*.json)") + ";;" + meshes)) {
        open(*path);
    }
}

bool FileActions::save() {
    finishTyping();
    // A Save As that is under way decides where this one goes.
    waitForSaves(document_);
    if (document_.origin().file.empty()) return saveAs();
    document_.save(document_.origin().file, document_.origin().withAssets);
    return true;
}

bool FileActions::saveAs(bool withAssets) {
    finishTyping();
    const Origin origin = document_.origin();
    auto path = askSavePath(window_, withAssets ? tr("Save with Assets") : tr("Save Scene"), tr("Scenes (*.json)"),
                            origin.file.empty() ? toPath(origin.title + ".json") : origin.file);
    if (!path) return false;
    if (!isSceneFile(*path)) {
        // Under any other name, it would not open as a scene. The dialog has not asked about replacing this one.
        *path += ".json";
        PlainMessageBox box(window_, tr("Replace “%1”?").arg(toText(path->filename())), tr("It already exists."));
        box.setStandardButtons(QMessageBox::Yes | QMessageBox::No);
        if (QFile::exists(toText(*path)) && box.exec() != QMessageBox::Yes) return false;
    }
    document_.save(*path, withAssets);
    return true;
}

void FileActions::showTitle() {
    window_->setWindowTitle(QString(document_.origin().title).replace("[*]", "[*][*]") + "[*] — Supple");
    window_->setWindowModified(document_.modified());
}

void FileActions::fillRecentMenu() {
    recentMenu_->clear();
    for (const QString& name : QSettings().value(recentKey).toStringList()) {
        const QFileInfo file(name);
        const QString folder = recentMenu_->fontMetrics().elidedText(file.path(), Qt::ElideMiddle, 280);
        QAction* entry = recentMenu_->addAction(QString(file.fileName() + "  —  " + folder).replace("&", "&&"));
        entry->setEnabled(file.exists());
        connect(entry, &QAction::triggered, this, [this, name] { open(toPath(name)); });
    }
    if (recentMenu_->isEmpty()) {
        recentMenu_->addAction(tr("No recent files"))->setEnabled(false);
        return;
    }
    recentMenu_->addSeparator();
    connect(recentMenu_->addAction(tr("&Clear List")), &QAction::triggered, [] { QSettings().remove(recentKey); });
}

std::optional<std::filesystem::path> FileActions::findMesh(const std::filesystem::path& missing) {
    const QString name = toText(missing.filename());
    PlainMessageBox box(
        window_, tr("The mesh “%1” is missing.").arg(name),
        tr("The scene expects it in %1. If it has moved, show where it is now.").arg(toText(missing.parent_path())));
    box.setStandardButtons(QMessageBox::Open | QMessageBox::Cancel);
    box.button(QMessageBox::Open)->setText(tr("&Find It…"));
    box.setDefaultButton(QMessageBox::Open);
    if (box.exec() != QMessageBox::Open) return std::nullopt;
    return askOpenPath(window_, tr("Find %1").arg(name), meshFilter());
}

}  // namespace supple
