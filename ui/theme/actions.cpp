#include "ui/theme/actions.hpp"

#include <QAction>
#include <QLabel>

#include "ui/theme/theme.hpp"

namespace supple {

QAction* makeAction(QObject* parent, const ActionText& text) {
    auto* action = new QAction(text.title, parent);
    action->setObjectName(text.name);
    action->setShortcut(text.shortcut);
    if (!text.icon.empty()) action->setIcon(theme::icon(text.icon));
    QString tip = action->iconText();
    if (!text.shortcut.isEmpty()) tip += "  (" + text.shortcut.toString(QKeySequence::NativeText) + ")";
    action->setToolTip(text.tip.isEmpty() ? tip : tip + "\n" + text.tip);
    return action;
}

QAction* makeToggle(QObject* parent, const ActionText& text, bool checked) {
    QAction* action = makeAction(parent, text);
    action->setCheckable(true);
    action->setChecked(checked);
    return action;
}

QLabel* makeLabel(const QString& text, const char* role) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    if (role != nullptr) label->setProperty("role", role);
    return label;
}

}  // namespace supple
