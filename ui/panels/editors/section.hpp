#pragma once

#include <QWidget>

namespace supple {

/// A heading that folds its content away. The user's choice is remembered, by title.
class Section : public QWidget {
public:
    Section(const QString& title, QWidget* content, bool open, QWidget* parent = nullptr);

    void setOpen(bool open);
    /// A few quiet words at the end of the heading, such as a count.
    void setSummary(const QString& summary);

private:
    class Heading;
    Heading* heading_;
};

}  // namespace supple
