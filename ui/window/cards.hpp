#pragma once

#include <QFrame>
#include <cstdint>
#include <functional>

class QLabel;
class QProgressBar;
class QPushButton;
class QTimer;

namespace supple {

/// A small panel that floats over the viewport and keeps the mouse from it. It starts hidden.
class Card : public QFrame {
public:
    explicit Card(const QString& name);
};

/// Tells the user something without stopping them. Errors stay until they are closed, and the rest fade.
class Banner : public Card {
public:
    enum class Kind : std::uint8_t { Done, Warning, Error };

    explicit Banner(const QString& name);

    /// Warnings gather, and do not hide an error. Anything else replaces what is shown.
    void tell(Kind kind, const QString& message);
    /// Adds a button.
    void offer(const QString& title, const std::function<void()>& remedy);
    [[nodiscard]] QString text() const;

private:
    QLabel* icon_;
    QLabel* text_;
    QTimer* fade_;
    Kind kind_ = Kind::Done;
    QStringList messages_;
};

/// Long work, and a button that cancels it.
class ProgressCard : public Card {
public:
    ProgressCard(const QString& name, const std::function<void()>& cancel);

    void report(const QString& title, const QString& stage, double fraction);

private:
    QLabel* title_;
    QLabel* stage_;
    QProgressBar* bar_;
};

}  // namespace supple
