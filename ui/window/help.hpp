#pragma once

#include <QList>

class QAction;
class QMainWindow;

namespace supple {

/// The list of shortcuts, which is read from the window's actions, and About.
QList<QAction*> makeHelpActions(QMainWindow& window);

}  // namespace supple
