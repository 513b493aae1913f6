#include "ui/theme/theme.hpp"

#include <QApplication>
#include <QFile>
#include <QFontDatabase>
#include <QPalette>
#include <utility>

namespace supple::theme {
namespace {

QPalette palette() {
    QPalette result(raised, panel);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText,
                            QPalette::HighlightedText}) {
        result.setColor(role, text);
        result.setColor(QPalette::Disabled, role, disabled);
    }
    result.setColor(QPalette::Base, sunken);
    result.setColor(QPalette::AlternateBase, panel);
    result.setColor(QPalette::ToolTipBase, raised);
    result.setColor(QPalette::PlaceholderText, dim);
    result.setColor(QPalette::Highlight, selected);
    result.setColor(QPalette::Link, accent);
    return result;
}

/// The style sheet, with each @name replaced by that colour.
QString styleSheet() {
    QFile file(":/theme/style.qss");
    if (!file.open(QFile::ReadOnly)) return {};
    QString sheet = QString::fromUtf8(file.readAll());
    for (const auto& [name, colour] : {std::pair{"@sunken", sunken},
                                       {"@panel", panel},
                                       {"@raised", raised},
                                       {"@hover", hover},
                                       {"@line", line},
                                       {"@text", text},
                                       {"@dim", dim},
                                       {"@disabled", disabled},
                                       {"@accent", accent},
                                       {"@selected", selected},
                                       {"@warning", warning},
                                       {"@danger", danger}}) {
        sheet.replace(name, colour.name());
    }
    return sheet;
}

}  // namespace

void apply(QApplication& application) {
    QApplication::setStyle("Fusion");
    QApplication::setPalette(palette());
    if (QFontDatabase::hasFamily("Inter")) {
        QFont font("Inter");
        font.setPointSizeF(9.5);
        QApplication::setFont(font);
    }
    application.setStyleSheet(styleSheet());
    QApplication::setWindowIcon(icon("logo"));
}

}  // namespace supple::theme
