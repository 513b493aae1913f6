#pragma once

#include <QKeySequence>
#include <QString>
#include <string_view>

class QAction;
class QLabel;
class QObject;

namespace supple {

struct ActionText {
    QString name;  ///< The object name.
    QString title;
    std::string_view icon;
    QKeySequence shortcut;
    QString tip;  ///< What it does, in a few words.
};

/// An action whose tooltip gives its title, its shortcut and what it does.
QAction* makeAction(QObject* parent, const ActionText& text);
/// The same, checkable.
QAction* makeToggle(QObject* parent, const ActionText& text, bool checked = false);

/// A label that never reads its text as markup. See theme.hpp for the roles.
QLabel* makeLabel(const QString& text = {}, const char* role = nullptr);

}  // namespace supple
