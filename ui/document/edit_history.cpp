#include "ui/document/edit_history.hpp"

#include <utility>

#include "core/format/edits.hpp"

namespace supple {
namespace {

/// The way from one scene to another.
class Patch {
public:
    Patch(const Scene& from, const Scene& to) : edits_(differences(from, to)) {
        if (from.events != to.events) events_ = to.events;
    }

    [[nodiscard]] bool empty() const { return edits_.empty() && !events_; }
    void operator()(Scene& scene) const {
        for (const Command& edit : edits_) applyEdit(scene, edit);
        if (events_) scene.events = *events_;
    }

private:
    std::vector<Command> edits_;
    std::optional<std::vector<Event>> events_;
};

class Step : public QUndoCommand {
public:
    using Apply = std::function<void(const EditHistory::Change&)>;

    /// A step that `supersedes` takes the place of the one before it, and starts where that one did.
    Step(const QString& label, const Scene& before, const Scene& after, bool supersedes, Apply apply)
        : QUndoCommand(label),
          forwards_(before, after),
          backwards_(after, before),
          supersedes_(supersedes),
          apply_(std::move(apply)) {}

    [[nodiscard]] bool empty() const { return forwards_.empty(); }
    [[nodiscard]] int id() const override { return 1; }
    void undo() override { apply_(backwards_); }
    void redo() override {
        // The stack calls this on a push, when the edit has already been made.
        if (std::exchange(pushed_, true)) apply_(forwards_);
    }
    bool mergeWith(const QUndoCommand* other) override {
        const auto& next = dynamic_cast<const Step&>(*other);
        if (!next.supersedes_) return false;
        forwards_ = next.forwards_;
        backwards_ = next.backwards_;
        setObsolete(empty());
        return true;
    }

private:
    Patch forwards_;
    Patch backwards_;
    bool supersedes_;
    bool pushed_ = false;
    Apply apply_;
};

}  // namespace

void EditHistory::record(const QString& label, std::shared_ptr<const Scene> before, const Scene& after, bool open) {
    const bool joins =
        open && openedOn_ && stack_.index() == openIndex_ && !stack_.isClean() && stack_.text(openIndex_ - 1) == label;
    if (joins) before = openedOn_;
    auto step = std::make_unique<Step>(label, *before, after, joins, apply_);
    if (!joins) {
        close();
        if (step->empty()) return;
        openIndex_ = stack_.index() + 1;
    }
    if (open) openedOn_ = std::move(before);
    stack_.push(step.release());
}

}  // namespace supple
