#include "ui/window/messages.hpp"

#include <QLabel>
#include <QVBoxLayout>

#include "ui/document/document.hpp"
#include "ui/theme/actions.hpp"
#include "ui/viewport/viewport.hpp"

namespace supple {

Messages::Messages(Document& document, Viewport& viewport)
    : QObject(&viewport),
      document_(document),
      column_(new QVBoxLayout(&viewport)),
      top_(new QVBoxLayout),
      failure_(new Banner("failureBanner")),
      news_(new Banner("banner")),
      loading_(new ProgressCard("loading", [&document] { document.cancel(); })),
      invitation_(makeLabel("Drop a model here", "title")) {
    // The cards must never set the viewport's size.
    column_->setSizeConstraint(QLayout::SetNoConstraint);
    column_->setContentsMargins(14, 14, 14, 14);
    column_->addLayout(top_);
    column_->addStretch(2);
    column_->addWidget(invitation_, 0, Qt::AlignHCenter);
    column_->addStretch(3);
    top_->setSpacing(8);
    for (QWidget* card : std::initializer_list<QWidget*>{failure_, news_, loading_}) addAtTop(card);
    invitation_->setAttribute(Qt::WA_TransparentForMouseEvents);
    failure_->offer("Reset", [&document] { document.reset(); });

    const auto tellError = [this](const QString& message) { tell(Banner::Kind::Error, message); };
    connect(&viewport, &Viewport::failed, this, tellError);
    connect(&document, &Document::failed, this, [this, tellError](const QString& message) {
        // A failed step has a banner of its own.
        const std::string failure = document_.simulator().status().failure;
        if (failure.empty() || !message.contains(QString::fromStdString(failure))) tellError(message);
    });
    connect(&document, &Document::warned, this, [this](const QString& text) { tell(Banner::Kind::Warning, text); });
    connect(&document, &Document::statusChanged, this, &Messages::showStatus);
    connect(&document, &Document::sceneChanged, this, &Messages::showStatus);
}

void Messages::addAtTop(QWidget* card) {
    top_->addWidget(card, 0, Qt::AlignHCenter);
}

void Messages::addAtBottom(QWidget* card) {
    column_->addWidget(card, 0, Qt::AlignHCenter);
}

void Messages::showStatus() {
    const SimulatorStatus& status = document_.status();
    if (status.loading) {
        if (loading_->isHidden()) news_->hide();
        loading_->report("Opening", QString::fromStdString(status.stage), status.progress);
    } else {
        loading_->hide();
    }
    invitation_->setVisible(!status.loading && document_.scene()->bodies.empty());

    if (std::exchange(lastFailure_, status.failure) == status.failure) return;
    if (status.failure.empty()) {
        failure_->hide();
    } else {
        failure_->tell(Banner::Kind::Error,
                       "Paused at the last good state.\n" + QString::fromStdString(status.failure));
    }
}

}  // namespace supple
