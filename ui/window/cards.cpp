#include "ui/window/cards.hpp"

#include <QGridLayout>
#include <QHBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QStyle>
#include <QTimer>
#include <QToolButton>
#include <algorithm>
#include <array>

#include "ui/theme/actions.hpp"
#include "ui/theme/theme.hpp"

namespace supple {
namespace {

constexpr int mostMessages = 4;
constexpr int widestText = 520;

struct Look {
    const char* kind;
    std::string_view icon;
    QColor colour;
    int milliseconds;  ///< Zero for ever.
};

/// In the order of Banner::Kind.
constexpr std::array<Look, 3> looks{{{"done", "verify", theme::success, 5000},
                                     {"warning", "warning", theme::warning, 12000},
                                     {"error", "warning", theme::danger, 0}}};

}  // namespace

Card::Card(const QString& name) {
    setObjectName(name);
    setProperty("role", "card");
    setAttribute(Qt::WA_NoMousePropagation);
    setCursor(Qt::ArrowCursor);
    hide();
}

Banner::Banner(const QString& name) : Card(name), icon_(new QLabel), text_(makeLabel()), fade_(new QTimer(this)) {
    text_->setWordWrap(true);
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    auto* dismiss = new QToolButton;
    dismiss->setIcon(theme::icon("close", theme::dim));
    dismiss->setToolTip("Dismiss");
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 8, 8, 8);
    row->setSpacing(10);
    row->addWidget(icon_);
    row->addWidget(text_, 1);
    row->addWidget(dismiss);
    connect(dismiss, &QToolButton::clicked, this, &QWidget::hide);
    connect(fade_, &QTimer::timeout, this, &QWidget::hide);
    fade_->setSingleShot(true);
}

void Banner::tell(Kind kind, const QString& message) {
    if (isHidden() || kind != Kind::Warning || kind_ == Kind::Done) {
        messages_.clear();
        kind_ = kind;
    }
    if (!messages_.contains(message)) messages_.append(message);
    QString text = messages_.mid(0, mostMessages).join('\n');
    if (messages_.size() > mostMessages) text += QString("\n…and %1 more.").arg(messages_.size() - mostMessages);
    text_->setText(text);
    text_->setFixedWidth(std::min(widestText, text_->fontMetrics().size(0, text).width() + 8));
    text_->setMinimumHeight(0);
    text_->setMinimumHeight(text_->heightForWidth(text_->width()));

    const Look& look = looks[static_cast<int>(kind_)];
    icon_->setPixmap(theme::icon(look.icon, look.colour).pixmap(QSize(20, 20), devicePixelRatioF()));
    setProperty("kind", look.kind);
    style()->polish(this);
    fade_->stop();
    if (look.milliseconds > 0) fade_->start(look.milliseconds);
    show();
}

void Banner::offer(const QString& title, const std::function<void()>& remedy) {
    auto* button = new QPushButton(title);
    button->setFocusPolicy(Qt::TabFocus);
    qobject_cast<QBoxLayout*>(layout())->insertWidget(layout()->count() - 1, button);
    connect(button, &QPushButton::clicked, this, remedy);
}

QString Banner::text() const {
    return text_->text();
}

ProgressCard::ProgressCard(const QString& name, const std::function<void()>& cancel)
    : Card(name), title_(makeLabel({}, "heading")), stage_(makeLabel({}, "dim")), bar_(new QProgressBar) {
    auto* button = new QPushButton("Cancel");
    button->setFocusPolicy(Qt::TabFocus);
    connect(button, &QPushButton::clicked, this, cancel);
    bar_->setTextVisible(false);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(16, 12, 16, 14);
    grid->setVerticalSpacing(4);
    grid->addWidget(title_, 0, 0);
    grid->addWidget(stage_, 1, 0);
    grid->addWidget(button, 0, 1, 2, 1);
    grid->setRowMinimumHeight(2, 2);
    grid->addWidget(bar_, 3, 0, 1, 2);
    grid->setColumnStretch(0, 1);
    setFixedWidth(380);
}

void ProgressCard::report(const QString& title, const QString& stage, double fraction) {
    title_->setText(title);
    stage_->setText(stage.left(1).toUpper() + stage.mid(1));
    bar_->setValue(qRound(100 * fraction));
    show();
}

}  // namespace supple
