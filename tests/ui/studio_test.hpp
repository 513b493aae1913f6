#pragma once

#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>
#include <QComboBox>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>
#include <QScrollArea>
#include <QTimer>

#include "ui/panels/editors/section.hpp"
#include "window_test.hpp"

namespace supple {

/// An OBJ file.
inline constexpr auto wedgeMesh = "v 0 0 0\nv 0.3 0 0\nv 0 0.3 0\nv 0 0 0.3\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

/// Calls `ask`, and clicks `button` in the message box that it opens. Returns the box's question, or an empty string
/// if there was none.
inline std::string answerQuestion(QMessageBox::StandardButton button, const std::function<void()>& ask) {
    std::string question;
    QTimer user;
    QObject::connect(&user, &QTimer::timeout, [&] {
        auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
        if (box == nullptr) return;
        question = box->text().toStdString();
        QTest::mouseClick(box->button(button), Qt::LeftButton);
    });
    user.start(10);
    ask();
    return question;
}

/// The window, with ways to use its panels.
class StudioTest : public WindowTest {
protected:
    /// Unfolds a section of the property panel, and scrolls to its visible field called `name`.
    template <class Field = QWidget>
    Field& field(const QString& section, const QString& name) {
        for (QWidget* candidate : window->findChildren<QWidget*>(section)) {
            auto* found = dynamic_cast<Section*>(candidate);
            if (found == nullptr || !found->isVisible()) continue;
            found->setOpen(true);
            QApplication::processEvents();
            for (Field* widget : found->findChildren<Field*>(name)) {
                if (!widget->isVisible()) continue;
                panel().ensureWidgetVisible(widget);
                return *widget;
            }
        }
        throw std::runtime_error("no field " + name.toStdString() + " is shown under " + section.toStdString());
    }

    [[nodiscard]] QScrollArea& panel() const { return find<QScrollArea>("properties"); }

    /// The place to type in a field: itself, its number, or the component called `axis`.
    static QLineEdit& entry(QWidget& field, const QString& axis = {}) {
        auto* own = qobject_cast<QLineEdit*>(&field);
        return own != nullptr ? *own : *field.findChild<QLineEdit*>(axis);
    }

    static void startTyping(QLineEdit& entry, const QString& text) {
        QTest::mouseClick(&entry, Qt::LeftButton);
        QTest::keyClick(&entry, Qt::Key_A, Qt::ControlModifier);
        QTest::keyClicks(&entry, text);
    }

    static void type(QLineEdit& entry, const QString& text) {
        startTyping(entry, text);
        QTest::keyClick(&entry, Qt::Key_Return);
    }

    void type(const QString& section, const QString& name, const QString& text, const QString& axis = {}) {
        type(entry(field(section, name), axis), text);
    }

    static void pick(QComboBox& box, const QString& text) {
        const int index = box.findText(text);
        ASSERT_GE(index, 0) << text.toStdString();
        box.setCurrentIndex(index);
        emit box.activated(index);
    }

    void pick(const QString& section, const QString& name, const QString& text) {
        pick(field<QComboBox>(section, name), text);
    }

    void tap(const QString& section, const QString& name) {
        QTest::mouseClick(&field<QAbstractButton>(section, name), Qt::LeftButton, {}, {7, 10});
    }

    /// Presses at `from` in a widget, moves in several steps and releases.
    void dragIn(QWidget& widget, const QPoint& from, const QPoint& to) const {
        drag(viewport().mapFromGlobal(widget.mapToGlobal(from)), viewport().mapFromGlobal(widget.mapToGlobal(to)));
    }
};

}  // namespace supple
