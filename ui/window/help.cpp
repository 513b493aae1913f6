#include "ui/window/help.hpp"

#include <QDialog>
#include <QGridLayout>
#include <QLabel>
#include <QMainWindow>
#include <QMenuBar>
#include <QToolBar>

#include "ui/document/dialogs.hpp"
#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

constexpr int rowsPerColumn = 27;

struct Topic {
    QString title;
    QList<std::pair<QString, QString>> rows;  ///< What is done, and how.
};

Topic keysOf(const QString& title, const QList<QAction*>& actions) {
    Topic topic{title};
    for (const QAction* action : actions) {
        if (action->shortcut().isEmpty()) continue;
        topic.rows.append({action->iconText(), action->shortcut().toString(QKeySequence::NativeText)});
    }
    return topic;
}

QList<Topic> topicsOf(const QMainWindow& window) {
    QList<Topic> topics{{"Mouse",
                         {{"Orbit", "Right or Alt+drag"},
                          {"Pan", "Middle drag"},
                          {"Zoom", "Wheel"},
                          {"Radius", "[  ]  or Ctrl+wheel"},
                          {"Add a model", "Shift+drop"}}}};
    for (const QAction* menu : window.menuBar()->actions())
        topics.append(keysOf(menu->iconText(), menu->menu()->actions()));
    topics.append(keysOf("Paint", window.findChild<QToolBar*>("paintToolOptions")->actions()));
    topics.removeIf([](const Topic& topic) { return topic.rows.size() < 2; });
    return topics;
}

void showShortcuts(QMainWindow& window) {
    auto* dialog = new QDialog(&window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Shortcuts");
    auto* grid = new QGridLayout(dialog);
    grid->setContentsMargins(24, 20, 24, 12);
    grid->setHorizontalSpacing(24);
    int column = 0;
    int row = 0;
    for (const Topic& topic : topicsOf(window)) {
        if (row + topic.rows.size() > rowsPerColumn) {
            grid->setColumnMinimumWidth(column + 2, 8);
            column += 3;
            row = 0;
        }
        grid->addWidget(makeLabel(topic.title, "heading"), row++, column);
        for (const auto& [what, how] : topic.rows) {
            grid->addWidget(makeLabel(what), row, column);
            grid->addWidget(makeLabel(how, "dim"), row++, column + 1, Qt::AlignRight);
        }
        grid->addWidget(makeLabel(" "), row++, column);
    }
    dialog->show();
}

void showAbout(QMainWindow& window) {
    PlainMessageBox box(&window, "Supple " SUPPLE_VERSION, "Soft bodies from any mesh: pull, paint and film them.");
    box.setIconPixmap(theme::icon("logo").pixmap(QSize(56, 56), window.devicePixelRatioF()));
    box.exec();
}

}  // namespace

QList<QAction*> makeHelpActions(QMainWindow& window) {
    QAction* shortcuts = makeAction(&window, {"shortcuts", "&Shortcuts", {}, Qt::Key_F1});
    QObject::connect(shortcuts, &QAction::triggered, &window, [&window] { showShortcuts(window); });
    QAction* about = makeAction(&window, {"about", "&About Supple", "info"});
    QObject::connect(about, &QAction::triggered, &window, [&window] { showAbout(window); });
    return {shortcuts, about};
}

}  // namespace supple
