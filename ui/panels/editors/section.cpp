#include "ui/panels/editors/section.hpp"

#include <QAbstractButton>
#include <QBoxLayout>
#include <QPainter>
#include <QSettings>
#include <array>

namespace supple {

class Section::Heading : public QAbstractButton {
public:
    explicit Heading(const QString& title) {
        setText(title);
        setCheckable(true);
        setFocusPolicy(Qt::TabFocus);
        setAttribute(Qt::WA_Hover);
    }

    void setSummary(const QString& summary) {
        if (summary == summary_) return;
        summary_ = summary;
        update();
    }
    [[nodiscard]] QSize sizeHint() const override { return {120, fontMetrics().height() + 14}; }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        QColor tint = palette().color(QPalette::WindowText);
        tint.setAlpha(underMouse() || hasFocus() ? 22 : 10);
        painter.fillRect(rect().adjusted(0, 1, 0, 0), tint);

        const QRect words = rect().adjusted(26, 1, -10, 0);
        painter.setPen(QPen(palette().color(QPalette::PlaceholderText), 1.5, Qt::SolidLine, Qt::RoundCap));
        painter.drawText(words, Qt::AlignVCenter | Qt::AlignRight, summary_);
        painter.save();
        painter.setRenderHint(QPainter::Antialiasing);
        painter.translate(14, height() / 2.0 + 0.5);
        painter.rotate(isChecked() ? 90 : 0);
        constexpr std::array chevron{QPointF(-2, -4), QPointF(2, 0), QPointF(-2, 4)};
        painter.drawPolyline(chevron.data(), chevron.size());
        painter.restore();

        QFont bold = font();
        bold.setWeight(QFont::DemiBold);
        painter.setFont(bold);
        painter.setPen(palette().color(QPalette::WindowText));
        painter.drawText(words, Qt::AlignVCenter, text());
    }

private:
    QString summary_;
};

Section::Section(const QString& title, QWidget* content, bool open, QWidget* parent)
    : QWidget(parent), heading_(new Heading(title)) {
    setObjectName(title);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    layout->addWidget(heading_);
    layout->addWidget(content);

    const QString key = "sections/" + title;
    content->hide();
    connect(heading_, &QAbstractButton::toggled, content, &QWidget::setVisible);
    connect(heading_, &QAbstractButton::clicked, this, [key](bool checked) { QSettings().setValue(key, checked); });
    setOpen(QSettings().value(key, open).toBool());
}

void Section::setOpen(bool open) {
    heading_->setChecked(open);
}

void Section::setSummary(const QString& summary) {
    heading_->setSummary(summary);
}

}  // namespace supple
