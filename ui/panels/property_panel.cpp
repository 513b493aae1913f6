#include "ui/panels/property_panel.hpp"

#include <QApplication>
#include <QBoxLayout>

#include "ui/document/document.hpp"
#include "ui/panels/properties/sheet.hpp"

namespace supple {

PropertyPanel::PropertyPanel(Document& document, QWidget* parent) : QScrollArea(parent), document_(document) {
    setObjectName("properties");
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumWidth(fontMetrics().averageCharWidth() * 42);
    auto* pages = new QWidget;
    (new QVBoxLayout(pages))->setContentsMargins(0, 0, 0, 0);
    setWidget(pages);

    connect(&document, &Document::selectionChanging, this, [this] {
        if (isAncestorOf(QApplication::focusWidget())) QApplication::focusWidget()->clearFocus();
    });
    connect(&document, &Document::selectionChanged, this, &PropertyPanel::showSelection);
    showSelection();
}

QSize PropertyPanel::sizeHint() const {
    return {340, 560};
}

void PropertyPanel::showSelection() {
    constexpr std::array fillers{fillWorldSheet, fillBodySheet, fillColliderSheet};
    const auto kind = static_cast<int>(document_.selection().kind);
    if (sheets_[kind] == nullptr) {
        sheets_[kind] = new Sheet(document_);
        fillers[kind](*sheets_[kind]);
        widget()->layout()->addWidget(sheets_[kind]);
    }
    for (Sheet* sheet : sheets_) {
        if (sheet == nullptr || sheet == sheets_[kind]) continue;
        // Hiding the focus would pass it to the next field, which would then swallow the window's shortcuts.
        if (sheet->isAncestorOf(QApplication::focusWidget())) setFocus();
        sheet->hide();
    }
    sheets_[kind]->show();
}

}  // namespace supple
