#pragma once

#include <QObject>

#include "ui/window/cards.hpp"

class QVBoxLayout;

namespace supple {

class Document;
class Viewport;

/// What floats over the viewport: the progress of loading, the reason for a pause, and all other news.
class Messages : public QObject {
public:
    Messages(Document& document, Viewport& viewport);

    void tell(Banner::Kind kind, const QString& message) { news_->tell(kind, message); }
    /// Puts a card under the messages.
    void addAtTop(QWidget* card);
    void addAtBottom(QWidget* card);

private:
    void showStatus();

    Document& document_;
    QVBoxLayout* column_;
    QVBoxLayout* top_;
    Banner* failure_;
    Banner* news_;
    ProgressCard* loading_;
    QLabel* invitation_;
    std::string lastFailure_;
};

}  // namespace supple
