#pragma once

#include <QUndoStack>
#include <functional>
#include <memory>

namespace supple {

struct Scene;

/// The undo stack. A step keeps the commands that lead each way and not the scenes, so it costs only what it changed.
class EditHistory {
public:
    using Change = std::function<void(Scene&)>;

    /// Undo and redo hand `apply` a change to make to the present scene.
    explicit EditHistory(std::function<void(const Change&)> apply) : apply_(std::move(apply)) {}

    /// Notes an edit that has been made. If `open`, the next one with this label joins it.
    void record(const QString& label, std::shared_ptr<const Scene> before, const Scene& after, bool open);
    void close() { openedOn_.reset(); }
    [[nodiscard]] QUndoStack& stack() { return stack_; }

private:
    std::function<void(const Change&)> apply_;
    std::shared_ptr<const Scene> openedOn_;  ///< The scene before the open step.
    int openIndex_ = 0;                      ///< The stack's index after it.
    QUndoStack stack_;
};

}  // namespace supple
